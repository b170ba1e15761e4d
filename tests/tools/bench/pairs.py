"""Pairs of parsers to measure, and the tables that list them."""

import csv
import shlex
from dataclasses import dataclass
from pathlib import Path

READING_OPTIONS = ("-I", "-D", "--undefined", "--language")


@dataclass(frozen=True)
class Pair:
    name: str
    left: Path
    right: Path
    expect: str  # as in a manifest
    flags: tuple[str, ...] = ()

    def reading_flags(self) -> list[str]:
        """The flags that also apply to one file alone."""
        kept = []
        for previous, flag in zip(("", *self.flags), self.flags):
            if previous in READING_OPTIONS or flag.startswith(READING_OPTIONS):
                kept.append(flag)
        return kept


def read_tsv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


def split_flags(text: str, folder: Path) -> tuple[str, ...]:
    """Splits as a shell would, and makes each `-I DIR` hold from any working folder."""
    words = shlex.split(text)
    return tuple(
        str(folder / word) if previous == "-I" else word
        for previous, word in zip(["", *words], words)
    )


def read_pairs(folder: Path, manifest: str = "pairs.tsv") -> list[Pair]:
    includes = "-I include " if (folder / "include").is_dir() else ""
    return [
        Pair(
            row["name"],
            folder / row["left"],
            folder / row["right"],
            row["expect"],
            split_flags(includes + row.get("flags", ""), folder),
        )
        for row in read_tsv(folder / manifest)
    ]


def write_pairs(pairs: list[Pair], path: Path) -> None:
    lines = ["name\tleft\tright\texpect\tflags"]
    for pair in pairs:
        cells = [pair.name, str(pair.left), str(pair.right), pair.expect, shlex.join(pair.flags)]
        lines.append("\t".join(cells))
    path.write_text("\n".join(lines) + "\n")
