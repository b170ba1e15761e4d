"""Prints picosat's answer to each formula of each DIMACS export in a folder.

Fails unless the LRAT of a valid certificate refutes its formula, and no LRAT refutes a satisfiable
one. The replay is stricter than certchecker's, as other LRAT checkers may be.
"""

import functools
import json
import subprocess
import sys
from pathlib import Path


@functools.cache
def picosat(formula: str) -> str:
    run = subprocess.run(["picosat", "-n"], input=formula, text=True, stdout=subprocess.PIPE)
    return {10: "sat", 20: "unsat"}[run.returncode]


def follows(lemma: list[int], hinted: list[list[int]]) -> bool:
    """Whether each hinted clause gives one new literal, but for the last, which conflicts."""
    false = set(lemma)
    for position, clause in enumerate(hinted, 1):
        left = [literal for literal in clause if literal not in false]
        if position == len(hinted):
            return not left
        if len(left) != 1 or -left[0] in false:
            return False
        false.add(-left[0])
    return False


def refutes(formula: str, proof: str) -> bool:
    lines = formula.splitlines()[1:]
    clauses = {n: [int(word) for word in line.split()[:-1]] for n, line in enumerate(lines, 1)}
    for line in proof.splitlines():
        number, *rest, last = map(int, line.split())
        lemma, hints = rest[: rest.index(0)], rest[rest.index(0) + 1 :]
        if last != 0 or number in clauses or not follows(lemma, [clauses[n] for n in hints]):
            return False
        clauses[number] = lemma
    return [] in clauses.values()


def main(folder: Path) -> None:
    for export in sorted(folder.iterdir()):
        index = json.loads((export / "index.json").read_text())
        for listed in index["formulas"]:
            _comment, formula = (export / listed["file"]).read_text().split("\n", 1)
            answer = picosat(formula)
            refuted = refutes(formula, (export / listed["witness"]).read_text())
            if (refuted and answer == "sat") or (not refuted and index["error"] is None):
                sys.exit(f"{export.name}: the witness of {listed['name']} is wrong")
            print(f"{export.name}: {listed['name']}: {answer}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
