"""The GKAT pairs of the corpus, beside the published times of rust-gkat and SymKAT."""

import lzma
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from pairs import Pair, read_tsv
from runner import Result


@dataclass(frozen=True)
class Published:
    """Seconds for a whole family, measured elsewhere."""

    files: int
    rust_gkat: float  # by derivatives, with MiniSat
    symkat: float | None  # None if it timed out


@dataclass(frozen=True)
class GkatFamily:
    name: str
    results: list[Result]
    published: Published | None

    def seconds_for(self, files: int) -> float:
        """Our CPU time, proving and checking, scaled to this many files."""
        total = sum(result.proof.cpu_seconds for result in self.results if result.proof)
        return total * files / len(self.results)


def published_times(corpus: Path) -> dict[str, Published]:
    text = (corpus / "gkat/README.md").read_text(encoding="utf-8")
    times = {}
    for name, row in re.findall(r"^\| (\w+) \|((?: [\d.]+ \|| timeout \|){6})$", text, re.MULTILINE):
        _, _, derivatives_sat, _, symkat, _ = row.replace("|", " ").split()
        times[name] = Published(
            5 if name == "degenerate" else 50,
            float(derivatives_sat),
            None if symkat == "timeout" else float(symkat),
        )
    return times


def pairs_by_family(corpus: Path, scratch: Path) -> dict[str, list[Pair]]:
    """Compressed files are unpacked into `scratch`, which is not timed."""
    families = defaultdict(list)
    for row in read_tsv(corpus / "gkat/index.tsv"):
        path = corpus / "gkat" / row["path"]
        family = path.parent.name
        if path.suffix == ".xz":
            unpacked = scratch / f"{family}-{path.stem}"
            unpacked.write_bytes(lzma.decompress(path.read_bytes()))
            path = unpacked
        left, right = Path(f"{path}#left"), Path(f"{path}#right")
        families[family].append(Pair(row["path"], left, right, row["expect"]))
    return dict(sorted(families.items(), key=lambda item: (len(item[0]), item[0])))
