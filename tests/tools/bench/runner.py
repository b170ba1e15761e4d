"""Measures a pair: its proof, the separate check, the floor and the baseline."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from pairs import Pair
from process import Cost, Finished, measure

TIMED_OUT = "time limit"
VERDICT_CODES = (0, 1)
EXPECTED_CODES = {"equivalent": (0,), "different": (1,), "unspecified": (0, 1)}


@dataclass(frozen=True)
class Step:
    """The cost of some work, or why it has none."""

    cost: Cost | None
    problem: str = ""


@dataclass(frozen=True)
class Proof:
    """A pair that got its expected verdict, with certificates that `certchecker` accepted."""

    verdict: str
    prove: Cost
    check: Cost
    certificate_bytes: int
    entries: int | None
    conjuncts: int | None

    @property
    def cpu_seconds(self) -> float:
        return self.prove.cpu_seconds + self.check.cpu_seconds

    @property
    def peak_bytes(self) -> int:
        return max(self.prove.peak_bytes, self.check.peak_bytes)


@dataclass(frozen=True)
class Result:
    name: str
    proof: Proof | None
    problem: str  # why there is no proof
    floor: Step
    wp: Step


class Failed(Exception):
    """A run did not end as it should have. The text is a few words for a table."""


@dataclass(frozen=True)
class Runner:
    programs: Path
    scratch: Path
    limit_seconds: float
    wp_limit_seconds: float
    repeats: int

    def measure_pair(self, pair: Pair, with_wp: bool = True) -> Result:
        floor = self._floor(pair)
        wp = self._baseline(pair) if with_wp else Step(None, "not run")
        try:
            return Result(pair.name, self._proof(pair), "", floor, wp)
        except Failed as failure:
            return Result(pair.name, None, str(failure), floor, wp)

    def run(self, program: str, arguments: list[str], limit_seconds: float) -> Finished:
        """Raises `Failed` unless the exit code is 0 or 1."""
        command = [str(self.programs / program), *arguments]
        finished = measure(command, limit_seconds, self.repeats, self.scratch)
        if finished.code is None:
            raise Failed(TIMED_OUT)
        if finished.code not in VERDICT_CODES:
            raise Failed(f"{program} exit {finished.code}")
        return finished

    def _prove(self, pair: Pair, options: list[str], limit_seconds: float) -> Finished:
        arguments = ["prove", str(pair.left), str(pair.right), *pair.flags, *options]
        finished = self.run("leapcert", arguments, limit_seconds)
        if finished.code not in EXPECTED_CODES[pair.expect]:
            raise Failed("wrong verdict")
        return finished

    def _proof(self, pair: Pair) -> Proof:
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            options = ["--json", "--stats", "-o", f"{folder}/pair.cert"]
            proved = self._prove(pair, options, self.limit_seconds)
            certificates = sorted(Path(folder).iterdir())
            checked = self.run("certchecker", list(map(str, certificates)), self.limit_seconds)
            size = sum(path.stat().st_size for path in certificates)
        if checked.code != proved.code:
            raise Failed("certificate of the other verdict")
        report = json.loads(proved.out)
        stats = report.get("stats", {})
        return Proof(
            report["verdict"],
            proved.cost,
            checked.cost,
            size,
            stats.get("entries"),
            stats.get("conjuncts"),
        )

    def _floor(self, pair: Pair) -> Step:
        flags = pair.reading_flags()
        try:
            left, right = (
                self.run("leapcert", ["lower", str(file), *flags], self.limit_seconds)
                for file in (pair.left, pair.right)
            )
        except Failed as failure:
            return Step(None, str(failure))
        return Step(
            Cost(
                left.cost.cpu_seconds + right.cost.cpu_seconds,
                left.cost.wall_seconds + right.cost.wall_seconds,
                max(left.cost.peak_bytes, right.cost.peak_bytes),
            )
        )

    def _baseline(self, pair: Pair) -> Step:
        try:
            return Step(self._prove(pair, ["--engine", "wp"], self.wp_limit_seconds).cost)
        except Failed as failure:
            return Step(None, str(failure))
