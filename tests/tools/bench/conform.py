"""Measures the whole dossier of a production program, and the cost of reading that program."""

import json
import tempfile
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from pairs import read_tsv, split_flags
from runner import Failed, Runner, Step

TARGET_PROGRAM = "switch-2016"
MOST_TIMES_FLOOR = 100
LIMIT_SECONDS = 300


@dataclass(frozen=True)
class Dossier:
    name: str
    floor: Step
    made: Step  # proved, checked and saved
    rechecked: Step
    verdicts: dict[str, int] = field(default_factory=dict)  # how many rows have each
    certificates: int = 0
    certificate_bytes: int = 0

    @property
    def times_floor(self) -> float | None:
        if self.made.cost is None or self.floor.cost is None:
            return None
        return self.made.cost.cpu_seconds / self.floor.cost.cpu_seconds


def programs(corpus: Path) -> dict[str, list[str]]:
    """The arguments that read each program."""
    folder = corpus / "production"
    return {
        row["name"]: [str(folder / row["file"]), *split_flags(row["flags"], folder)]
        for row in read_tsv(folder / "programs.tsv")
    }


def measure_floor(runner: Runner, source: list[str]) -> Step:
    try:
        return Step(runner.run("leapcert", ["lower", *source], runner.limit_seconds).cost)
    except Failed as failure:
        return Step(None, str(failure))


def measure_dossier(runner: Runner, name: str, source: list[str]) -> Dossier:
    floor = measure_floor(runner, source)
    # A dossier's folder must be new, so the run cannot be repeated.
    once = replace(runner, repeats=0)
    with tempfile.TemporaryDirectory(dir=runner.scratch) as scratch:
        folder = Path(scratch) / "dossier"
        try:
            arguments = ["conform", *source, "--json", "-o", str(folder)]
            made = once.run("leapcert", arguments, LIMIT_SECONDS)
            paths = sorted(folder.rglob("*.cert"))
            checked = runner.run("certchecker", list(map(str, paths)), LIMIT_SECONDS)
        except Failed as failure:
            return Dossier(name, floor, Step(None, str(failure)), Step(None, "not run"))
        size = sum(path.stat().st_size for path in paths)
    verdicts = Counter(row["verdict"] for row in json.loads(made.out)["rows"])
    return Dossier(
        name, floor, Step(made.cost), Step(checked.cost), dict(verdicts), len(paths), size
    )
