"""The parts of the benchmark. Each adds its measurements to the figures of a run."""

import json
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

import abnf
import commits
import conform
import corpus
import gkat
import netkat
from families import FAMILIES
from families.family import Family
from pairs import Pair, read_pairs, write_pairs
from process import Cost
from runner import Failed, Result, Runner

PROJECT = Path(__file__).resolve().parents[3]
OWN_SECTIONS = ("case-studies", "rfc", "archive", *FAMILIES)
CORPUS_SECTIONS = (
    "leapfrog",
    *corpus.FOLDERS,
    "large",
    "production",
    "conform",
    "diff",
    "batch",
    "gkat",
    "netkat",
)
REGULAR = "parser-gen --regular"
BATCH_LIMIT_SECONDS = 120


@dataclass(frozen=True)
class Series:
    """One family against one kind of copy, up to the first size that fails."""

    family: str
    faulty: bool
    results: dict[int, Result]  # by size


@dataclass(frozen=True)
class BatchRun:
    manifest: str
    jobs: int
    pairs: int
    as_expected: int
    cost: Cost | None
    problem: str = ""  # why there is no cost


@dataclass(frozen=True)
class ArchiveCheck:
    """One run of `certchecker` on every certificate under certs/."""

    certificates: int
    size: int
    cost: Cost | None
    problem: str = ""  # why there is no cost


@dataclass
class Figures:
    setting: dict[str, str]
    checker_lines: int
    case_studies: list[Result] = field(default_factory=list)
    rfc: list[Result] = field(default_factory=list)
    archive: ArchiveCheck | None = None
    leapfrog: list[Result] = field(default_factory=list)
    peers_measured_elsewhere: dict[str, corpus.PeerFigures] = field(default_factory=dict)
    folders: dict[str, list[Result]] = field(default_factory=dict)
    large: list[Result] = field(default_factory=list)
    production: list[Result] = field(default_factory=list)
    dossiers: list[conform.Dossier] = field(default_factory=list)
    reviews: list[commits.Review] = field(default_factory=list)
    batch: list[BatchRun] = field(default_factory=list)
    gkat_families: list[gkat.GkatFamily] = field(default_factory=list)
    netkat_files: list[netkat.NetkatFile] = field(default_factory=list)
    families: list[Series] = field(default_factory=list)


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


def measure_all(runner: Runner, pairs: list[Pair]) -> list[Result]:
    results = []
    for number, pair in enumerate(pairs, 1):
        show_progress(f"{number}/{len(pairs)} {pair.name}")
        results.append(runner.measure_pair(pair))
    return results


def measure_series(runner: Runner, family: Family, faulty: bool) -> Series:
    results = {}
    wp_keeps_up = True
    for size in family.sizes:
        pair = family.write(size, faulty, runner.scratch)
        show_progress(pair.name)
        result = results[size] = runner.measure_pair(pair, with_wp=wp_keeps_up)
        wp_keeps_up = result.wp.cost is not None
        if result.proof is None:
            break
    return Series(family.name, faulty, results)


def measure_batch(runner: Runner, name: str, pairs: list[Pair], jobs: int) -> BatchRun:
    show_progress(f"batch on {name}, -j {jobs}")
    manifest = runner.scratch / "pairs.tsv"
    write_pairs(pairs, manifest)
    arguments = ["batch", str(manifest), "--json", "-j", str(jobs)]
    try:
        finished = runner.run("leapcert", arguments, BATCH_LIMIT_SECONDS)
    except Failed as failure:
        return BatchRun(name, jobs, len(pairs), 0, None, str(failure))
    passed = sum(json.loads(line)["status"] == "passed" for line in finished.out.splitlines())
    return BatchRun(name, jobs, len(pairs), passed, finished.cost)


def measure_archive(runner: Runner) -> ArchiveCheck:
    paths = sorted((PROJECT / "certs").rglob("*.cert"))
    size = sum(path.stat().st_size for path in paths)
    try:
        finished = runner.run("certchecker", list(map(str, paths)), runner.limit_seconds)
    except Failed as failure:
        return ArchiveCheck(len(paths), size, None, str(failure))
    return ArchiveCheck(len(paths), size, finished.cost)


def measure_folder(runner: Runner, name: str, root: Path, figures: Figures) -> None:
    # A sum over many pairs is steady without repeats, and wp would spend minutes on its failures.
    runner = replace(runner, repeats=1, wp_limit_seconds=runner.wp_limit_seconds / 4)
    pairs = abnf.rule_pairs(root) if name == "abnf" else read_pairs(root / name)
    figures.folders[name] = measure_all(runner, pairs)
    if name == "parser-gen":
        figures.folders[REGULAR] = measure_all(runner, corpus.regular_pairs(root))


def measure_gkat(runner: Runner, root: Path) -> list[gkat.GkatFamily]:
    runner = replace(runner, repeats=1)
    published = gkat.published_times(root)
    families = []
    for name, pairs in gkat.pairs_by_family(root, runner.scratch).items():
        show_progress(f"gkat {name}")
        results = [runner.measure_pair(pair, with_wp=False) for pair in pairs]
        families.append(gkat.GkatFamily(name, results, published.get(name)))
    return families


def measure_corpus_section(runner: Runner, name: str, root: Path, figures: Figures) -> None:
    if name == "leapfrog":
        figures.peers_measured_elsewhere = corpus.peer_figures(root)
        figures.leapfrog = measure_all(runner, corpus.leapfrog_pairs(root))
    elif name == "large":
        figures.large = measure_all(runner, corpus.large_pairs(root, PROJECT / "certs/rfc"))
    elif name == "production":
        figures.production = measure_all(runner, corpus.production_pairs(root, runner.scratch))
    elif name == "conform":
        for program, source in conform.programs(root).items():
            show_progress(f"conform {program}")
            figures.dossiers.append(conform.measure_dossier(runner, program, source))
    elif name == "diff":
        show_progress("diff")
        figures.reviews = commits.measure_reviews(runner, root)
    elif name == "gkat":
        figures.gkat_families = measure_gkat(runner, root)
    elif name == "netkat":
        for row in netkat.listed_files(root):
            show_progress(row["path"])
            figures.netkat_files.append(netkat.measure_file(runner, root, row))
    elif name == "batch":
        pairs = read_pairs(root / "p4c")
        figures.batch = [measure_batch(runner, "p4c", pairs, jobs) for jobs in (1, 2)]
        figures.batch.append(measure_batch(runner, "survey", corpus.survey_pairs(root), 2))
    else:
        measure_folder(runner, name, root, figures)


def measure_own_section(runner: Runner, name: str, figures: Figures) -> None:
    if name == "case-studies":
        figures.case_studies = measure_all(runner, read_pairs(PROJECT / "certs/case-studies"))
    elif name == "rfc":
        figures.rfc = measure_all(runner, read_pairs(PROJECT / "certs/rfc"))
    elif name == "archive":
        figures.archive = measure_archive(runner)
    else:
        family = FAMILIES[name]
        figures.families += [measure_series(runner, family, faulty) for faulty in (False, True)]
