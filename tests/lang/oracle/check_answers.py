"""Holds the interpreter and its search to the corpus's expected answers. leapcert is not run."""

import argparse
import sys
from collections import Counter
from pathlib import Path
from random import Random

import corpus_programs
from comparing import Claim
from p4_tokens import NoEvidence
from steering import survey, tell_apart

RUNS = 100
# The share of the pairs of either answer that the interpreter must confirm.
LEAST_CONFIRMED = 0.7


def answer(corpus: Path, folder: Path, row: dict[str, str]) -> str:
    """`equivalent` only means that definite runs were found, and that all agree."""
    flags = row["flags"].split()
    if flags and (flags[0] != "--claim" or len(flags) > 2):
        return "unknown"
    try:
        left = corpus_programs.sample(corpus, folder / row["left"]).read()
        right = corpus_programs.sample(corpus, folder / row["right"]).read()
    except NoEvidence:
        return "unknown"
    # The interpreter knows a value set or an extern by the name that it is declared with.
    if "@name" in left.text + right.text or len(left.tops) != len(right.tops):
        return "unknown"
    random = Random(row["name"])
    surveys = [survey(left, index, RUNS, random) for index in range(len(left.tops))]
    findings = [tell_apart(s, right, Claim(*flags[1:]), None, RUNS, random) for s in surveys]
    if any(finding.witness for finding in findings):
        return "different"
    return "equivalent" if any(finding.has_evidence for finding in findings) else "unknown"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", default="")
    options = parser.parse_args()
    if not corpus_programs.is_present(options.corpus):
        print("skipped: there is no corpus")
        return corpus_programs.SKIPPED
    corpus = Path(options.corpus)
    pairs: Counter[str] = Counter()
    confirmed: Counter[str] = Counter()
    faults = []
    for folder in (corpus / "semantics", corpus / "faults/p4"):
        for row in corpus_programs.rows(folder / "pairs.tsv"):
            found, expected = answer(corpus, folder, row), row["expect"]
            pairs[expected] += 1
            confirmed[expected] += found == expected
            if (found, expected) == ("different", "equivalent"):
                faults.append(f"{row['name']} is equivalent, but was told apart")
    for expected in ("equivalent", "different"):
        print(f"{expected}: {confirmed[expected]} of {pairs[expected]} pairs confirmed")
        if confirmed[expected] <= LEAST_CONFIRMED * pairs[expected]:
            faults.append(f"too few {expected} pairs were confirmed")
    for fault in faults:
        print("FAULT:", fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
