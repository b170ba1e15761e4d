"""The figures that the project aims at, each judged by what a run measured."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import abnf
from commits import MOST_TIMES_PROOF, Review
from conform import MOST_TIMES_FLOOR, TARGET_PROGRAM, Dossier
from families import FAMILIES
from gkat import GkatFamily
from netkat import NetkatFile, is_compared, share_of_katch
from runner import Proof, Result
from sections import REGULAR, ArchiveCheck, Figures, Series
from units import megabytes, rounded

MAX_GROWTH = 15
# Its two sums differ in where they carry, which takes word-level steps that the checker lacks.
EXCUSED_REWRITE = "sum_deferred_carry"
COMPILER_OUTPUTS = ("bmv2", "parser-gen", REGULAR)


@dataclass(frozen=True)
class Target:
    text: str
    met: bool
    measured: str


def unanswered(results: list[Result]) -> str:
    """Names the first pair with no proof and counts the rest; empty if there is none."""
    failed = [result for result in results if result.proof is None]
    more = f", and {len(failed) - 1} more" if len(failed) > 1 else ""
    return f"{failed[0].name}: {failed[0].problem}{more}" if failed else ""


def all_answered(text: str, results: list[Result]) -> Target:
    answered = sum(result.proof is not None for result in results)
    return Target(text, answered == len(results), f"{answered} of {len(results)}")


def each_within(
    text: str, results: list[Result], figure: Callable[[Proof], float], limit: float, unit: str
) -> Target:
    text = f"{text} {limit:g} {unit}"
    if problem := unanswered(results):
        return Target(text, False, problem)
    worst, name = max((figure(result.proof), result.name) for result in results if result.proof)
    return Target(text, worst <= limit, f"{rounded(worst)} {unit}, {name}")


def total_milliseconds(proof: Proof) -> float:
    return proof.cpu_seconds * 1e3


def peak_megabytes(proof: Proof) -> float:
    return proof.peak_bytes / 1e6


def leapfrog_targets(results: list[Result]) -> Iterator[Target]:
    each = "Each Leapfrog study proved and checked in"
    yield each_within(each, results, total_milliseconds, 100, "ms")
    yield each_within(each, results, peak_megabytes, 100, "MB")
    complete = all(result.proof and result.floor.cost for result in results)
    total = sum(total_milliseconds(result.proof) for result in results if result.proof)
    floor = sum(result.floor.cost.cpu_seconds * 1e3 for result in results if result.floor.cost)
    for text, met, measured in (
        ("400 ms", total <= 400, f"{rounded(total)} ms"),
        ("3 times their floor", total <= 3 * floor, f"{rounded(total / (floor or 1))} times"),
    ):
        measured = measured if complete else "not every study has figures"
        yield Target(f"All Leapfrog studies together in {text}", complete and met, measured)


def times_floor(results: list[Result]) -> float:
    """Of some pairs together; infinite unless each has a proof and a floor."""
    proofs = [result.proof.cpu_seconds for result in results if result.proof]
    floors = [result.floor.cost.cpu_seconds for result in results if result.floor.cost]
    return sum(proofs) / sum(floors) if len(proofs) == len(floors) == len(results) else math.inf


def floor_target(text: str, times: float, limit: int, remark: str) -> Target:
    measured = f"{rounded(times)} times" if math.isfinite(times) else "no figure"
    return Target(f"{text} {limit} times the floor", times <= limit, f"{measured}{remark}")


def rewrite_targets(results: list[Result]) -> Iterator[Target]:
    results = [result for result in results if result.name != EXCUSED_REWRITE]
    yield all_answered(f"Every verdict of rewrites, but for `{EXCUSED_REWRITE}`", results)
    each = "Each of those rewrites certified in"
    yield each_within(each, results, lambda p: p.certificate_bytes / 1e6, 3, "MB")
    yield floor_target("All those rewrites together in", times_floor(results), 20, "")


def large_targets(results: list[Result]) -> Iterator[Target]:
    ratios = [(times_floor([result]), result.name) for result in results]
    yield floor_target("The median large parser in", median(times for times, _ in ratios), 4, "")
    worst, name = max(ratios)
    yield floor_target("Each large parser in", worst, 20, f", {name}")


def folder_targets(folders: dict[str, list[Result]]) -> Iterator[Target]:
    for name, results in folders.items():
        if name in ("octopus", "abnf", *COMPILER_OUTPUTS):
            yield all_answered(f"Every verdict of {name}, with a valid certificate", results)
        if name in COMPILER_OUTPUTS:
            text = f"Each pair of {name} proved and checked in"
            yield each_within(text, results, total_milliseconds, 2000, "ms")
        if name == "rewrites":
            yield from rewrite_targets(results)
        if name == "abnf":
            text = "Each pair of ABNF rules proved and checked in"
            yield each_within(text, results, total_milliseconds, abnf.MOST_MILLISECONDS, "ms")


def production_targets(results: list[Result]) -> Iterator[Target]:
    each = "Each production program"
    yield each_within(f"{each} proved in", results, lambda p: p.prove.cpu_seconds * 1e3, 1000, "ms")
    yield each_within(f"{each} checked in", results, lambda p: p.check.cpu_seconds * 1e3, 300, "ms")
    yield each_within(f"{each} certified in", results, lambda p: p.certificate_bytes / 1e6, 2, "MB")


def batch_targets(figures: Figures) -> Iterator[Target]:
    one, two, survey = figures.batch
    in_time = "`batch` through p4c in 20 s with two jobs"
    faster = "Two jobs at least 1.7 times as fast as one"
    if one.cost and two.cost:
        seconds = two.cost.wall_seconds
        yield Target(in_time, seconds <= 20, f"{rounded(seconds)} s")
        gain = one.cost.wall_seconds / seconds
        yield Target(faster, gain >= 1.7, f"{rounded(gain)} times")
    else:
        yield from (Target(text, False, one.problem or two.problem) for text in (in_time, faster))
    yield Target(
        "Every pair of survey programs as its classes say",
        survey.as_expected == survey.pairs,
        survey.problem or f"{survey.as_expected} of {survey.pairs}",
    )


def dossier_targets(dossiers: list[Dossier]) -> Iterator[Target]:
    made = sum(each.made.cost is not None and "unknown" not in each.verdicts for each in dossiers)
    text = "A dossier of each production program, with no row unknown"
    yield Target(text, made == len(dossiers), f"{made} of {len(dossiers)}")
    text = f"The dossier of {TARGET_PROGRAM} proved and checked"
    text += f" in {MOST_TIMES_FLOOR} times its floor"
    for dossier in (each for each in dossiers if each.name == TARGET_PROGRAM):
        if (times := dossier.times_floor) is None:
            yield Target(text, False, dossier.made.problem or dossier.floor.problem)
        else:
            yield Target(text, times <= MOST_TIMES_FLOOR, f"{rounded(times)} times")


def review_target(reviews: list[Review]) -> Target:
    text = f"`diff` of three edits to each production program in {MOST_TIMES_PROOF} times its proof"
    if failed := next((review for review in reviews if review.problem), None):
        return Target(text, False, f"{failed.name}: {failed.problem}")
    worst, name = max((review.times_proof or math.inf, review.name) for review in reviews)
    return Target(text, worst <= MOST_TIMES_PROOF, f"{rounded(worst)} times, {name}")


def archive_target(check: ArchiveCheck) -> Target:
    text = "All of `certs/`, at least 30 certificates, checked in 2 s"
    if check.cost is None:
        return Target(text, False, check.problem)
    seconds = check.cost.cpu_seconds
    met = check.certificates >= 30 and seconds <= 2
    return Target(text, met, f"{check.certificates} in {rounded(seconds)} s")


def gkat_targets(families: list[GkatFamily]) -> Iterator[Target]:
    results = [result for family in families for result in family.results]
    yield all_answered("Every verdict of gkat, with a valid certificate", results)
    each = "Each GKAT pair proved and checked in"
    yield each_within(each, results, total_milliseconds, 3000, "ms")
    share, name = max(
        (family.seconds_for(family.published.files) / family.published.symkat, family.name)
        for family in families
        if family.published and family.published.symkat
    )
    met = share < 1 and not unanswered(results)
    yield Target("Each GKAT family faster than SymKAT", met, f"{rounded(share)} times, {name}")


def netkat_targets(files: list[NetkatFile]) -> Iterator[Target]:
    passed = sum(file.uncertified.cost is not None for file in files)
    yield Target("Every NetKAT file passes", passed == len(files), f"{passed} of {len(files)}")
    short = [file for file in files if not re.search(r"/inc(20|50|100)\.", file.name)]
    valid = sum(file.rechecked.cost is not None for file in short)
    text = "With valid certificates, but for the three longest counts"
    yield Target(text, valid == len(short), f"{valid} of {len(short)}")
    compared = list(filter(is_compared, files))
    for text, shares in (
        ("without", [(share_of_katch(file, file.uncertified), file.name) for file in compared]),
        ("with", [(share_of_katch(file, file.certified), file.name) for file in compared]),
    ):
        faster = sum(share < 1 for share, _ in shares)
        worst, name = max(shares)
        measured = f"{faster} of {len(shares)}; {rounded(worst)} times, {Path(name).stem}"
        yield Target(f"Faster than KATch, {text} certificates", worst < 1, measured)


def growth_target(series: Series) -> Target:
    copy = "faulty" if series.faulty else "restructured"
    text = f"{series.family}, {copy}: ten times the size costs at most {MAX_GROWTH} times as much"
    results = list(series.results.values())
    if results[-1].proof is None:
        return Target(text, False, f"{results[-1].problem} at {max(series.results):,}")
    proofs = [result.proof for result in results if result.proof]
    steps = list(zip(proofs, proofs[1:]))
    time = max(larger.cpu_seconds / smaller.cpu_seconds for smaller, larger in steps)
    memory = max(larger.peak_bytes / smaller.peak_bytes for smaller, larger in steps)
    measured = f"{rounded(time)} times the time, {rounded(memory)} times the memory"
    worst = max(time, memory)
    if FAMILIES[series.family].certificate_counts:
        size = max(large.certificate_bytes / small.certificate_bytes for small, large in steps)
        measured += f", {rounded(size)} times the certificate"
        worst = max(worst, size)
    return Target(text, worst <= MAX_GROWTH, measured)


def memory_target(figures: Figures) -> Iterator[Target]:
    results = figures.case_studies + figures.rfc + figures.leapfrog + figures.production
    results += figures.large
    results += [result for folder in figures.folders.values() for result in folder]
    results += [result for series in figures.families for result in series.results.values()]
    results += [result for family in figures.gkat_families for result in family.results]
    peaks = [(result.proof.peak_bytes, result.name) for result in results if result.proof]
    peaks += [(run.cost.peak_bytes, "batch") for run in figures.batch if run.cost]
    steps = [(s, f.name) for f in figures.netkat_files for s in (f.uncertified, f.certified)]
    peaks += [(step.cost.peak_bytes, name) for step, name in steps if step.cost]
    peaks += [(each.made.cost.peak_bytes, each.name) for each in figures.dossiers if each.made.cost]
    peaks += [(each.diff.peak_bytes, each.name) for each in figures.reviews if each.diff]
    if peaks:
        peak, name = max(peaks)
        yield Target("No answer needs over 500 MB", peak <= 500e6, f"{megabytes(peak)} MB, {name}")


def judge(figures: Figures) -> Iterator[Target]:
    """Leaves out the targets of sections that were not run."""
    lines = figures.checker_lines
    yield Target("The checker has at most 2,000 lines of code", lines <= 2000, f"{lines:,}")
    if studies := figures.case_studies:
        by_wp = sum(result.wp.cost is not None for result in studies)
        text = "`--engine wp` decides every case study"
        yield Target(text, by_wp == len(studies), f"{by_wp} of {len(studies)}")
    if figures.rfc:
        yield all_answered("Every verdict of `certs/rfc`, with a valid certificate", figures.rfc)
    if figures.archive:
        yield archive_target(figures.archive)
    if figures.leapfrog:
        yield from leapfrog_targets(figures.leapfrog)
    yield from folder_targets(figures.folders)
    if figures.large:
        yield from large_targets(figures.large)
    if figures.production:
        yield from production_targets(figures.production)
    if figures.dossiers:
        yield from dossier_targets(figures.dossiers)
    if figures.reviews:
        yield review_target(figures.reviews)
    if figures.batch:
        yield from batch_targets(figures)
    if figures.gkat_families:
        yield from gkat_targets(figures.gkat_families)
    if figures.netkat_files:
        yield from netkat_targets(figures.netkat_files)
    for series in figures.families:
        if FAMILIES[series.family].linear:
            yield growth_target(series)
    yield from memory_target(figures)
