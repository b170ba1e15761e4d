"""Has leapcert decide mutants, and holds its verdicts to the interpreter."""

import json
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from comparing import Agreement, Claim, compare
from p4_expression_syntax import Node
from p4_inputs import Trial
from p4_interpreter import run
from p4_program import Program
from steering import Survey, tell_apart

Json = dict[str, Any]
# A mutant that takes longer is listed as undecided, and is no fault.
SECONDS_FOR_EACH = 8
# Proofs get the longer search. The refuted mutants show how much the shorter one finds.
SEARCH_RUNS = {"proved": 40, "refuted": 25}


@dataclass
class Mutant:
    """`surveys` are of the original's parsers, and `near` is the phrase of it that is changed."""

    kind: str
    description: str
    claim: Claim
    surveys: list[Survey]
    program: Program
    near: Node | None


@dataclass
class Tally:
    """`counts` is by the kind of mutation and by what came of it."""

    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def decide(leapcert: Path, original: str, mutants: Sequence[Mutant], folder: Path) -> list[Json]:
    (folder / "original.p4").write_text(original)
    rows = ["name\tleft\tright\texpect\tflags"]
    for index, mutant in enumerate(mutants):
        (folder / f"{index}.p4").write_text(mutant.program.text)
        rows.append(f"{index}\toriginal.p4\t{index}.p4\tunspecified\t{mutant.claim}")
    manifest = folder / "pairs.tsv"
    manifest.write_text("\n".join(rows) + "\n")
    options = ["--json", "-j", "1", "--timeout", str(SECONDS_FOR_EACH)]
    done = subprocess.run([leapcert, "batch", manifest, *options], capture_output=True, check=False)
    results: list[Json] = [json.loads(line) for line in done.stdout.splitlines()]
    if len(results) != len(mutants):
        raise RuntimeError(f"leapcert batch failed: {done.stderr.decode()}")
    return results


def replay(known: Survey, mutant: Mutant, example: Json) -> Agreement:
    """How the runs on a counterexample compare, if the interpreter can start as it asks."""
    starts = example["initial_values"]
    if example["undefined_reads"] or any(start["side"] != "both" for start in starts):
        return Agreement.UNKNOWN
    values = {start["name"]: int(start["value"], 0) for start in starts}
    digits = example["packet"]
    trial = Trial(int(digits or "0", 16), 4 * len(digits), values)
    left, right = run(known.program, known.parser, trial), run(mutant.program, known.parser, trial)
    if not values.keys() <= left.inputs.names & right.inputs.names:
        return Agreement.UNKNOWN
    return compare(left, right, mutant.claim)


def judge(mutant: Mutant, result: Json, random: Random, tally: Tally) -> None:
    if result["status"] == "undecided":
        print(f"undecided: {mutant.description}: {result['message']}")
    if result["status"] != "passed":
        tally.counts[mutant.kind, "refused" if result["status"] == "error" else "undecided"] += 1
        return
    marks = {result["verdict"]}
    has_evidence = False
    parts = result.get("parsers") or [result]
    if len(parts) != len(mutant.surveys):
        tally.faults.append(f"{mutant.description}: {len(parts)} parsers were compared")
        return
    for known, part in zip(mutant.surveys, parts):
        most_runs = SEARCH_RUNS.get(part["verdict"], 0)
        finding = tell_apart(known, mutant.program, mutant.claim, mutant.near, most_runs, random)
        has_evidence |= finding.has_evidence
        if finding.witness:
            marks.add("told apart")
            if part["verdict"] == "proved":
                fault = f"proved, but differs on {finding.witness}"
                tally.faults.append(f"{mutant.description}: {fault}")
        if part["verdict"] == "refuted":
            example = part["counterexample"]
            agreement = replay(known, mutant, example)
            if agreement == Agreement.DIFFERENT:
                marks.add("replayed")
            elif agreement == Agreement.SAME:
                tally.faults.append(
                    f"{mutant.description}: refuted, but agrees on packet '{example['packet']}'"
                    f" with {example['initial_values']}: {example['reason']}"
                )
    if not has_evidence:
        marks.add("no evidence")
    tally.counts.update((mutant.kind, mark) for mark in marks)
