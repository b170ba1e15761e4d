"""The figures of a run as Markdown, laid out so that it also reads well on a terminal."""

import textwrap
from collections import Counter
from collections.abc import Iterator

from commits import Review
from conform import Dossier
from families import FAMILIES
from gkat import GkatFamily
from netkat import LEAST_COMPARED_SECONDS, NetkatFile, is_compared
from runner import Result, Step
from sections import ArchiveCheck, BatchRun, Figures, Series
from targets import Target
from units import kilobytes, megabytes, milliseconds, rounded

SLOWEST_SHOWN = 3
FAILURES_SHOWN = 5
COLUMNS = ["prove ms", "check ms", "floor ms", "× floor", "wp ms", "MB", "floor MB", "cert kB"]


def paragraph(text: str) -> str:
    return textwrap.fill(text, 100)


def table(header: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    """The first columns hold text, and the others numbers."""
    widths = [max(3, *map(len, column)) for column in zip(header, *rows)]
    rule = [
        "-" * width if index < text_columns else "-" * (width - 1) + ":"
        for index, width in enumerate(widths)
    ]

    def line(cells: list[str]) -> str:
        padded = (
            cell.ljust(width) if index < text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(cells, widths))
        )
        return f"| {' | '.join(padded)} |"

    return "\n".join(map(line, [header, rule, *rows]))


def total_time(steps: list[Step]) -> str:
    costs = [step.cost for step in steps if step.cost]
    if not costs:
        return steps[0].problem
    lower_bound = "> " if len(costs) < len(steps) else ""
    return lower_bound + milliseconds(sum(cost.cpu_seconds for cost in costs))


def cells(results: list[Result]) -> list[str]:
    """The `COLUMNS` of some pairs together: sums, and the largest peak, of those with a proof."""
    counted = [result for result in results if result.proof] or results
    proofs = [result.proof for result in counted if result.proof]
    floors = [result.floor.cost for result in counted if result.floor.cost]
    row = dict.fromkeys(COLUMNS, "")
    row["floor ms"] = total_time([result.floor for result in counted])
    row["wp ms"] = total_time([result.wp for result in counted])
    if floors:
        row["floor MB"] = megabytes(max(floor.peak_bytes for floor in floors))
    if not proofs:
        row["prove ms"] = results[0].problem
        return list(row.values())
    row["prove ms"] = milliseconds(sum(proof.prove.cpu_seconds for proof in proofs))
    row["check ms"] = milliseconds(sum(proof.check.cpu_seconds for proof in proofs))
    row["MB"] = megabytes(max(proof.peak_bytes for proof in proofs))
    row["cert kB"] = kilobytes(sum(proof.certificate_bytes for proof in proofs))
    if len(floors) == len(proofs):
        total = sum(proof.cpu_seconds for proof in proofs)
        row["× floor"] = rounded(total / sum(floor.cpu_seconds for floor in floors))
    return list(row.values())


def pair_row(result: Result) -> list[str]:
    return [result.name, *cells([result])]


def total_row(results: list[Result]) -> list[str]:
    answered = sum(result.proof is not None for result in results)
    name = f"all {answered}" if answered == len(results) else f"{answered} of {len(results)}"
    return [f"**{name}**", *cells(results)]


def pairs_table(results: list[Result]) -> str:
    return table(["pair", *COLUMNS], [*map(pair_row, results), total_row(results)])


def peers_table(figures: Figures) -> str:
    header = ["pair", "ours, s", "Leapfrog, min", "Leapfrog, GB", "Octopus, s", "Octopus again, s"]
    rows = []
    for result in figures.leapfrog:
        peer = figures.peers_measured_elsewhere[result.name]
        rows.append(
            [
                result.name,
                f"{result.proof.cpu_seconds:.4f}" if result.proof else result.problem,
                peer.leapfrog_minutes,
                peer.leapfrog_gigabytes,
                f"{peer.octopus_generation_seconds} + {peer.octopus_validation_seconds}",
                peer.octopus_in_process_cpu_seconds,
            ]
        )
    return table(header, rows)


def folder_blocks(name: str, results: list[Result]) -> Iterator[str]:
    timed = [(result.proof.cpu_seconds, result) for result in results if result.proof]
    timed.sort(key=lambda entry: entry[0], reverse=True)
    failed = [result for result in results if result.proof is None]
    shown = [result for _, result in timed[:SLOWEST_SHOWN]] + failed[:FAILURES_SHOWN]
    yield f"### Corpus: {name}"
    yield table(["all, and the slowest", *COLUMNS], [total_row(results), *map(pair_row, shown)])
    if failed:
        causes = Counter(result.problem for result in failed)
        counts = ", ".join(f"{count} × {cause}" for cause, count in causes.items())
        yield f"No answer: {counts}."


def batch_table(runs: list[BatchRun]) -> str:
    rows = []
    for run in runs:
        row = [run.manifest, str(run.jobs), f"{run.as_expected} of {run.pairs}"]
        if cost := run.cost:
            row += [rounded(cost.wall_seconds), rounded(cost.cpu_seconds)]
            row.append(megabytes(cost.peak_bytes))
        else:
            row += [run.problem, "", ""]
        rows.append(row)
    return table(["manifest", "jobs", "as expected", "elapsed s", "CPU s", "MB a process"], rows)


def dossier_row(dossier: Dossier) -> list[str]:
    row = [dossier.name, *(total_time([s]) for s in (dossier.made, dossier.floor))]
    row.append("" if dossier.times_floor is None else rounded(dossier.times_floor))
    if dossier.made.cost is None:
        return row + [""] * 6
    return row + [
        total_time([dossier.rechecked]),
        megabytes(dossier.made.cost.peak_bytes),
        str(sum(dossier.verdicts.values())),
        str(dossier.verdicts.get("deviates", 0)),
        f"{dossier.certificates:,}",
        kilobytes(dossier.certificate_bytes),
    ]


def dossier_blocks(dossiers: list[Dossier]) -> Iterator[str]:
    yield "### `leapcert conform` on the production programs"
    yield paragraph(
        "`conform -o` proves every row, checks each certificate and writes the dossier. The floor"
        " is `leapcert lower` on the program. The check column is `certchecker` on them all again."
    )
    header = ["program", "conform ms", "floor ms", "× floor", "check ms", "MB"]
    header += ["rows", "deviate", "certificates", "cert kB"]
    yield table(header, list(map(dossier_row, dossiers)))


def review_row(review: Review) -> list[str]:
    if not (review.diff and review.proof and review.times_proof):
        return [review.name, review.problem] + [""] * 6
    return [
        review.name,
        milliseconds(review.diff.cpu_seconds),
        milliseconds(review.proof.cpu_seconds),
        rounded(review.times_proof),
        megabytes(review.diff.peak_bytes),
        str(review.changes),
        str(review.certificates),
        kilobytes(review.certificate_bytes),
    ]


def review_blocks(reviews: list[Review]) -> Iterator[str]:
    yield "### `leapcert diff` on three edits to each production program"
    header = ["program", "diff ms", "prove ms", "× prove", "MB"]
    header += ["changes", "certificates", "cert kB"]
    yield table(header, list(map(review_row, reviews)))


def archive_table(check: ArchiveCheck) -> str:
    row = [str(check.certificates), kilobytes(check.size)]
    if cost := check.cost:
        row += [milliseconds(cost.cpu_seconds), megabytes(cost.peak_bytes)]
    else:
        row += [check.problem, ""]
    return table(["certificates", "cert kB", "check ms", "MB"], [row], text_columns=0)


def gkat_blocks(families: list[GkatFamily]) -> Iterator[str]:
    yield "### GKAT"
    rows = [[family.name, str(len(family.results)), *cells(family.results)] for family in families]
    yield table(["family", "pairs", *COLUMNS], rows)
    yield paragraph(
        "The peers' seconds were **measured elsewhere**, for whole families of 50 files (5 in"
        " degenerate), and are from rust-gkat's README. Ours, proved and checked, are scaled to that"
        " number. Neither peer writes a certificate. rust-gkat's are for derivatives with MiniSat."
    )
    rows = []
    for family in families:
        if peers := family.published:
            ours = family.seconds_for(peers.files)
            symkat = "timeout" if peers.symkat is None else f"{peers.symkat:g}"
            ratio = rounded(ours / peers.rust_gkat)
            rows.append([family.name, rounded(ours), symkat, f"{peers.rust_gkat:g}", ratio])
    yield table(["family", "ours, s", "SymKAT, s", "rust-gkat, s", "× rust-gkat"], rows)


def netkat_row(name: str, files: list[NetkatFile]) -> list[str]:
    peaks = [file.certified.cost.peak_bytes for file in files if file.certified.cost]
    return [
        name,
        f"{sum(file.checks for file in files):,}",
        milliseconds(files[0].katch_seconds or 0) if is_compared(files[0]) else "",
        total_time([file.uncertified for file in files]),
        total_time([file.certified for file in files]),
        total_time([file.rechecked for file in files]),
        megabytes(max(peaks)) if peaks else "",
        kilobytes(sum(file.certificate_bytes for file in files)) if peaks else "",
    ]


def netkat_blocks(files: list[NetkatFile]) -> Iterator[str]:
    yield "### NetKAT"
    yield paragraph(
        "`leapcert check` runs with `--no-certificate`, and then with `-o`, which makes, checks and"
        " saves a certificate for every check. The check column is `certchecker` on those again."
        " KATch's times were **measured elsewhere**, leave out the start of its JVM, and are from"
        f" its repository. A file has a row if it took KATch {LEAST_COMPARED_SECONDS} s or more."
    )
    others = [file for file in files if not is_compared(file)]
    answered = [file for file in others if file.certified.cost]
    rows = [
        netkat_row(file.name.partition("/")[2].removesuffix(".nkpl"), [file])
        for file in files
        if is_compared(file) or not file.certified.cost
    ]
    if answered:
        rows.append(netkat_row(f"**the other {len(answered)}**", answered))
    header = ["file", "checks", "KATch ms", "no cert ms", "with cert ms", "check ms", "MB", "cert kB"]
    yield table(header, rows)


def series_rows(series: Series) -> Iterator[list[str]]:
    for size, result in series.results.items():
        proof = result.proof
        counts = (proof.entries, proof.conjuncts) if proof and not series.faulty else (None, None)
        yield [
            "faulty" if series.faulty else "restructured",
            f"{size:,}",
            *cells([result]),
            *("" if count is None else f"{count:,}" for count in counts),
        ]


def family_blocks(name: str, both: list[Series]) -> Iterator[str]:
    family = FAMILIES[name]
    growth = "grows linearly at most" if family.linear else "cannot grow linearly"
    yield f"### Family: {name}"
    yield paragraph(f"{family.description} The relation {growth}. {family.growth}")
    rows = [row for series in both for row in series_rows(series)]
    yield table(["copy", "n", *COLUMNS, "entries", "conjuncts"], rows)
    if any(len(series.results) < len(family.sizes) for series in both):
        yield f"Sizes go up to {family.sizes[-1]:,}; none is tried after one that gets no answer."


def blocks(figures: Figures, targets: list[Target]) -> Iterator[str]:
    yield "\n".join(f"- {name}: {value}" for name, value in figures.setting.items())
    if figures.case_studies:
        yield "### Case studies in `.p4a`"
        yield pairs_table(figures.case_studies)
    if figures.rfc:
        yield "### RFC reference parsers, each against a hardware variant and a faulty one"
        yield pairs_table(figures.rfc)
    if figures.archive:
        yield "### `certchecker` on all of `certs/`, in one run"
        yield archive_table(figures.archive)
    if figures.leapfrog:
        yield "### Leapfrog's case studies in P4"
        yield pairs_table(figures.leapfrog)
        yield paragraph(
            "The peers' figures were **measured elsewhere**. Leapfrog's are from Table 2 of its"
            " paper, and Octopus's (generation + validation) from its artifact, each on its"
            " authors' hardware. The last column is the CPU time of Octopus 1.3.0 with Z3 in"
            " process, measured separately on two shared cores of an AMD EPYC."
        )
        yield peers_table(figures)
    for name, results in figures.folders.items():
        yield from folder_blocks(name, results)
    if figures.large:
        yield "### Large parsers"
        yield pairs_table(figures.large)
    if figures.production:
        yield "### Production programs, each against a copy with its states split and reordered"
        yield pairs_table(figures.production)
    if figures.dossiers:
        yield from dossier_blocks(figures.dossiers)
    if figures.reviews:
        yield from review_blocks(figures.reviews)
    if figures.batch:
        yield "### `leapcert batch`"
        yield batch_table(figures.batch)
    if figures.gkat_families:
        yield from gkat_blocks(figures.gkat_families)
    if figures.netkat_files:
        yield from netkat_blocks(figures.netkat_files)
    for name in dict.fromkeys(series.family for series in figures.families):
        yield from family_blocks(name, [s for s in figures.families if s.family == name])
    yield "### Targets"
    rows = [["met" if t.met else "**missed**", t.text, t.measured] for t in targets]
    yield table(["", "target", "measured"], rows, text_columns=3)


def markdown(figures: Figures, targets: list[Target]) -> str:
    return "\n\n".join(blocks(figures, targets)) + "\n"
