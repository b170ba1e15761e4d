"""Plants one fault at a time in certchecker, and fails unless the tests notice each."""

import argparse
import re
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from exemptions import EXEMPT
from faults import Mutant, find_mutants
from switched_copy import build_copy, number_mutants, write_copy
from syntax_tree import parse_checker
from trials import Fate, case_commands, survey_case, try_mutant

PROJECT = Path(__file__).resolve().parents[3]
TESTS = ["checker", "format"]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--work", type=Path, required=True, metavar="DIR", help="for the copy and its build")
    add("--jobs", type=int, default=2, metavar="N", help="(default: 2)")
    add("--tests", nargs="+", default=TESTS, metavar="FOLDER", help=f"(default: {' '.join(TESTS)})")
    add("--only", default="", metavar="REGEX", help="try the mutants whose names match")
    return parser.parse_args()


def report(mutants: dict[int, Mutant], fates: dict[int, Fate]) -> bool:
    """Prints the tallies, and returns whether the survivors are exactly the exempt mutants."""
    for of_check, title in ((True, "checks"), (False, "logic")):
        tally = Counter(fates[number] for number in fates if mutants[number].of_check == of_check)
        counts = ", ".join(f"{tally[fate]} {fate.value}" for fate in Fate)
        print(f"{tally.total()} mutants of {title}: {counts}")

    survivors = Counter(mutants[number].name for number in fates if fates[number] == Fate.SURVIVED)
    untried = {mutant.name for number, mutant in mutants.items() if number not in fates}
    unexplained = survivors - Counter(EXEMPT.keys())
    stale = EXEMPT.keys() - survivors.keys() - untried
    for name in sorted(stale):
        print(f"exempt, but caught or gone: {name}")
    exempt = survivors - unexplained
    print(f"{exempt.total()} survivors are exempt, {unexplained.total()} are not")
    return not unexplained and not stale


def main() -> int:
    options = parse_options()
    copy = options.work.resolve()
    copy.mkdir(parents=True, exist_ok=True)
    mutants = number_mutants(find_mutants(parse_checker(PROJECT, copy)))
    chosen = [number for number, mutant in mutants.items() if re.search(options.only, mutant.name)]
    if not chosen:
        raise SystemExit("error: there is no such mutant")
    write_copy(PROJECT, copy, mutants)
    programs = [f"{folder}_test" for folder in options.tests]
    build = build_copy(copy, ["certchecker", *programs], options.jobs)

    commands = [command for name in programs for command in case_commands(PROJECT, build, name)]
    fates = {}
    with ThreadPoolExecutor(options.jobs) as pool:
        cases = list(pool.map(survey_case, commands))
        print(f"trying {len(chosen)} mutants on {len(cases)} test cases", flush=True)
        for number, fate in zip(chosen, pool.map(lambda number: try_mutant(number, cases), chosen)):
            fates[number] = fate
            mutant = mutants[number]
            if fate != Fate.FAILED and mutant.name not in EXEMPT:
                print(f"{fate.value} at line {mutant.line}: {mutant.name}", flush=True)
    return 0 if report(mutants, fates) else 1


if __name__ == "__main__":
    sys.exit(main())
