"""What the benchmark takes from the corpus, a folder of inputs that were written elsewhere."""

import itertools
import re
from dataclasses import dataclass, replace
from pathlib import Path

from pairs import Pair, read_pairs, read_tsv, split_flags
from split_states import split_and_reorder

FOLDERS = ("octopus", "semantics", "p4c", "bmv2", "parser-gen", "abnf", "rewrites")
LARGE_PAIRS = {
    "p4c": ("p4_14/switch_20160512/switch", "p4_14/TLV_parsing"),
    "bmv2": ("p4pktgen/switch-p416",),
    "parser-gen": ("big_union.plain-l4",),
    "rewrites": ("feed-self", "feed-reordered", "catalogue-self"),
}
LARGE_RFC_PAIRS = ("stack/hardware", "tcp/hardware")


@dataclass(frozen=True)
class PeerFigures:
    """As octopus/README.md prints them, since some are words such as "not run"."""

    leapfrog_minutes: str
    leapfrog_gigabytes: str
    octopus_generation_seconds: str
    octopus_validation_seconds: str
    octopus_forking_cpu_seconds: str
    octopus_in_process_cpu_seconds: str


def peer_figures(corpus: Path) -> dict[str, PeerFigures]:
    text = (corpus / "octopus/README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \|((?:[^|\n]+\|){6})$", text, re.MULTILINE)
    return {
        name: PeerFigures(*(cell.strip() for cell in cells.split("|")[:-1])) for name, cells in rows
    }


def leapfrog_pairs(corpus: Path) -> list[Pair]:
    return named_pairs(corpus / "octopus", tuple(peer_figures(corpus)))


def named_pairs(folder: Path, names: tuple[str, ...]) -> list[Pair]:
    pairs = {pair.name: pair for pair in read_pairs(folder)}
    return [pairs[name] for name in names]


def large_pairs(corpus: Path, rfc: Path) -> list[Pair]:
    pairs = [pair for name in LARGE_PAIRS for pair in named_pairs(corpus / name, LARGE_PAIRS[name])]
    return pairs + named_pairs(rfc, LARGE_RFC_PAIRS)


def regular_pairs(corpus: Path) -> list[Pair]:
    """The parser-gen pairs under --regular, whose verdicts are in a table of their own."""
    folder = corpus / "parser-gen"
    agrees = {row["name"]: row["regular"] == "agree" for row in read_tsv(folder / "tables.tsv")}
    return [
        replace(
            pair,
            expect="equivalent" if agrees[pair.name] else "different",
            flags=(*pair.flags, "--regular"),
        )
        for pair in read_pairs(folder)
    ]


def survey_pairs(corpus: Path) -> list[Pair]:
    folder = corpus / "octopus"
    flags = ("--claim", "language", "--bits", "--undefined", "initial")
    return [
        Pair(
            f"{Path(left['file']).stem}/{Path(right['file']).stem}",
            folder / left["file"],
            folder / right["file"],
            "equivalent" if left["class"] == right["class"] else "different",
            flags,
        )
        for left, right in itertools.combinations(read_tsv(folder / "survey-classes.tsv"), 2)
    ]


def production_pairs(corpus: Path, scratch: Path) -> list[Pair]:
    """Each program against a copy in `scratch` with its parser states split and reordered."""
    folder = corpus / "production"
    pairs = []
    for row in read_tsv(folder / "programs.tsv"):
        original = folder / row["file"]
        copy = scratch / f"{row['name']}-split.p4"
        copy.write_text(split_and_reorder(original.read_text(encoding="utf-8")), encoding="utf-8")
        flags = (*split_flags(row["flags"], folder), "-I", str(original.parent))
        pairs.append(Pair(row["name"], original, copy, "equivalent", flags))
    return pairs
