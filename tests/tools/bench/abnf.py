"""The pairs of ABNF rules in the corpus."""

from pathlib import Path

from pairs import Pair, read_pairs

MOST_MILLISECONDS = 1000


def rule_pairs(corpus: Path) -> list[Pair]:
    folder = corpus / "abnf"
    return read_pairs(folder) + read_pairs(folder, "pairs-lists.tsv")
