"""The corpus's P4 programs and pairs, with the flags that they are preprocessed with."""

import csv
from pathlib import Path
from typing import NamedTuple

from p4_program import Program
from p4_tokens import preprocess

SKIPPED = 77


class Source(NamedTuple):
    path: Path
    flags: tuple[str, ...]

    def read(self) -> Program:
        return Program.read(preprocess(self.path, self.flags))


def rows(table: Path) -> list[dict[str, str]]:
    with table.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def is_present(corpus: str) -> bool:
    return bool(corpus) and (Path(corpus) / "production/programs.tsv").is_file()


def sample(corpus: Path, path: Path) -> Source:
    return Source(path, ("-I", str(corpus / "p4c/include")))


def production(corpus: Path) -> list[Source]:
    folder = corpus / "production"
    sources = []
    for row in rows(folder / "programs.tsv"):
        flags = (flag if flag[0] == "-" else str(folder / flag) for flag in row["flags"].split())
        sources.append(Source(folder / row["file"], tuple(flags)))
    return sources


def samples(corpus: Path, name: str) -> list[Source]:
    """Both sides of the pairs in a folder, and Octopus's public parsers."""
    folder = corpus / name
    files = {row[side] for row in rows(folder / "pairs.tsv") for side in ("left", "right")}
    if name == "octopus":
        files |= {row["file"] for row in rows(folder / "survey-classes.tsv")}
    return [sample(corpus, folder / file) for file in sorted(files)]
