"""Fails if leapcert proves a mutant of a real P4 program that a plain interpreter tells apart.

It also fails if a refutation's packet does not tell the two apart, and if too few mutants of any
kind were told apart for a pass to mean something.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import corpus_programs
from comparing import Claim
from corpus_programs import Source
from judging import Mutant, Tally, decide, judge
from mutations import Mutator
from p4_program import Program
from p4_tokens import NoEvidence
from steering import survey

KINDS = ("constant", "operator", "order", "name", "type", "argument")
CLAIMS = ("outputs", "outputs", "errors")
UNDEFINED_MODES = ("arbitrary",) * 4 + ("initial", "zero")
VERDICTS = ("refused", "undecided", "proved", "refuted")
COLUMNS = ("mutants", *VERDICTS, "told apart", "replayed", "no evidence")
# How many programs of each folder one unit of effort takes, beside those of `production`.
SAMPLES = {"p4c": 40, "semantics": 20, "faults/p4": 15, "octopus": 6}
SURVEY_RUNS = 600
FEWEST_TOLD_APART = 10
# The share of the refuted mutants that must be told apart. Many others read an undefined value.
LEAST_STRENGTH = 0.4


def mutants_of(source: Source, program: Program, each: int, random: Random) -> list[Mutant]:
    surveys = [survey(program, index, SURVEY_RUNS, random) for index in range(len(program.tops))]
    mutator = Mutator(program, {node for known in surveys for node in known.reached()}, random)
    mutants = []
    for kind in KINDS:
        for edit, near in mutator.choose(kind, each):
            claim = Claim(random.choice(CLAIMS), random.choice(UNDEFINED_MODES))
            before = program.text[program.text.rfind("\n", 0, edit.start) + 1 : edit.start].lstrip()
            change = f"{mutator.text(edit)!r} to {edit.text!r} after {before!r}"
            description = f"{source.path}, {change}, with {claim}"
            try:
                edited = program.edited(edit)
            except NoEvidence:
                continue  # The edit spoils the syntax.
            mutants.append(Mutant(kind, description, claim, surveys, edited, near))
    return mutants


def try_program(leapcert: Path, source: Source, each: int, seed: int, tally: Tally) -> str:
    """Returns what came of the program. Its mutants depend on the seed and its own name alone."""
    random = Random(f"{seed} {source.path.name}")
    try:
        program = source.read()
    except NoEvidence:
        return "not read"
    mutants = mutants_of(source, program, each, random)
    if not mutants:
        return "without a definite run"
    with tempfile.TemporaryDirectory() as folder:
        results = decide(leapcert, program.text, mutants, Path(folder))
    for mutant, result in zip(mutants, results):
        tally.counts[mutant.kind, "mutants"] += 1
        judge(mutant, result, random, tally)
    return "mutated" if any(r["status"] == "passed" for r in results) else "with no mutant decided"


def weaknesses(tally: Tally) -> list[str]:
    found = []
    for kind in KINDS:
        least = max(FEWEST_TOLD_APART, LEAST_STRENGTH * tally.counts[kind, "refuted"])
        for mark in ("told apart", "replayed"):
            if tally.counts[kind, mark] < least:
                found.append(f"too few mutants of the kind '{kind}' were {mark}")
    return found


def print_table(tally: Tally) -> None:
    print(" " * 8, *(f"{column:>11}" for column in COLUMNS))
    for kind in KINDS:
        print(f"{kind:8}", *(f"{tally.counts[kind, column]:11}" for column in COLUMNS))
    print("all     ", *(f"{sum(tally.counts[k, column] for k in KINDS):11}" for column in COLUMNS))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=Path, required=True, help="the folder of leapcert")
    parser.add_argument("--corpus", default="")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--effort", type=int, default=1, help="multiplies the number of mutants")
    options = parser.parse_args()
    if options.effort < 1:
        parser.error("--effort must be at least 1")
    if not corpus_programs.is_present(options.corpus):
        print("skipped: there is no corpus")
        return corpus_programs.SKIPPED
    corpus = Path(options.corpus)
    random = Random(options.seed)
    work = [(source, 3 * options.effort) for source in corpus_programs.production(corpus)]
    for folder, count in SAMPLES.items():
        sources = corpus_programs.samples(corpus, folder)
        wanted = count * options.effort
        each = max(1, wanted // len(sources))
        work += [(source, each) for source in random.sample(sources, min(wanted, len(sources)))]
    tally = Tally()
    programs: Counter[str] = Counter()
    for source, each in work:
        result = try_program(options.programs / "leapcert", source, each, options.seed, tally)
        programs[result] += 1
        if result != "mutated" and source.path.is_relative_to(corpus / "production"):
            tally.faults.append(f"{source.path}: {result}")
    print("programs:", ", ".join(f"{count} {result}" for result, count in programs.most_common()))
    print_table(tally)
    faults = tally.faults + weaknesses(tally)
    for fault in faults:
        print("FAULT:", fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
