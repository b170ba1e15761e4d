"""The NetKAT files of the corpus, beside the published times of KATch."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from pairs import read_tsv
from runner import Failed, Runner, Step

# Below this, KATch's time says more about its warm-up than about the file.
LEAST_COMPARED_SECONDS = 0.05
# One file has 16,002 checks.
LONGER_LIMIT = 8


@dataclass(frozen=True)
class NetkatFile:
    name: str
    checks: int
    katch_seconds: float | None  # measured elsewhere
    uncertified: Step
    certified: Step  # with the checker's code run on each certificate
    rechecked: Step  # by certchecker, on the saved ones
    certificate_bytes: int


def run_check(runner: Runner, arguments: list[str]) -> Step:
    try:
        finished = runner.run("leapcert", ["check", *arguments], runner.limit_seconds)
    except Failed as failure:
        return Step(None, "undecided" if str(failure).endswith("exit 3") else str(failure))
    return Step(finished.cost) if finished.code == 0 else Step(None, "wrong verdict")


def recheck(runner: Runner, certificates: list[Path]) -> Step:
    try:
        paths = list(map(str, certificates))
        return Step(runner.run("certchecker", paths, runner.limit_seconds).cost)
    except Failed as failure:
        return Step(None, str(failure))


def measure_file(runner: Runner, corpus: Path, row: dict[str, str]) -> NetkatFile:
    runner = replace(runner, limit_seconds=runner.limit_seconds * LONGER_LIMIT)
    path = str(corpus / "netkat" / row["path"])
    with tempfile.TemporaryDirectory(dir=runner.scratch) as folder:
        certified = run_check(runner, [path, "-o", folder])
        saved = sorted(Path(folder).iterdir())
        return NetkatFile(
            row["path"],
            int(row["checks"]),
            None if row["katch_s"] == "-" else float(row["katch_s"]),
            run_check(runner, [path, "--no-certificate"]),
            certified,
            recheck(runner, saved) if certified.cost else Step(None),
            sum(certificate.stat().st_size for certificate in saved),
        )


def listed_files(corpus: Path) -> list[dict[str, str]]:
    return list(read_tsv(corpus / "netkat/index.tsv"))


def is_compared(file: NetkatFile) -> bool:
    return (file.katch_seconds or 0) >= LEAST_COMPARED_SECONDS


def share_of_katch(file: NetkatFile, step: Step) -> float:
    """Infinite if there is no figure."""
    if step.cost is None or file.katch_seconds is None:
        return float("inf")
    return step.cost.cpu_seconds / file.katch_seconds
