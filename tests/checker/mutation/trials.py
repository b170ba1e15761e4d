"""Runs test cases, one to a process, against one mutant at a time."""

import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

MEMORY_BYTES = 3 << 30


class Fate(Enum):
    FAILED = "failed a test"
    CRASHED = "crashed"
    HUNG = "hung"
    SURVIVED = "survived"


@dataclass
class Case:
    command: list[str]
    seconds: float  # with no mutant
    reaches: set[int]


def run_case(command: list[str], variables: dict[str, str], seconds: float) -> Fate:
    with tempfile.TemporaryDirectory() as scratch:
        process = subprocess.Popen(
            ["prlimit", f"--as={MEMORY_BYTES}", "--core=0", *command],
            env=os.environ | variables | {"TMPDIR": scratch},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
        try:
            output, _ = process.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()
            return Fate.HUNG
    if process.returncode < 0 or b"bad_alloc" in output:
        return Fate.CRASHED
    return Fate.SURVIVED if process.returncode == 0 else Fate.FAILED


def case_commands(project: Path, build: Path, program: str) -> list[list[str]]:
    command = [str(build / "tests" / program), f"--project={project}", f"--programs={build}/bin"]
    command += ["--test-suite-exclude=corpus", "--abort-after=1"]
    count = subprocess.run([*command, "--count"], stdout=subprocess.PIPE, text=True, check=True)
    cases = range(1, int(count.stdout.split()[-1]) + 1)
    return [[*command, f"--first={case}", f"--last={case}"] for case in cases]


def survey_case(command: list[str]) -> Case:
    """Runs a case with no mutant, to learn how long it takes and which mutants it can notice."""
    with tempfile.NamedTemporaryFile("r") as log:
        start = time.monotonic()
        if run_case(command, {"LEAPCERT_REACHED": log.name}, 300) != Fate.SURVIVED:
            raise SystemExit(f"error: this fails with no mutant: {' '.join(command)}")
        return Case(command, time.monotonic() - start, {int(line) for line in log})


def try_mutant(number: int, cases: list[Case]) -> Fate:
    """Stops at the first case that notices. The fastest go first."""
    for case in sorted(cases, key=lambda case: case.seconds):
        if number in case.reaches:
            fate = run_case(case.command, {"LEAPCERT_MUTANT": str(number)}, 3 + 10 * case.seconds)
            if fate != Fate.SURVIVED:
                return fate
    return Fate.SURVIVED
