"""Writes the inputs that the benchmark generates to a folder, with a pairs.tsv, for profiling."""

import argparse
from pathlib import Path

from corpus import production_pairs
from families import FAMILIES
from pairs import write_pairs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=[*FAMILIES, "families", "production"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--smallest", action="store_true", help="only each family's first size")
    parser.add_argument("--corpus", type=Path, help="where the production programs are")
    options = parser.parse_args()
    folder = options.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    if options.what == "production":
        if options.corpus is None:
            parser.error("production needs --corpus")
        pairs = production_pairs(options.corpus.resolve(), folder)
    else:
        pairs = []
        for family in FAMILIES.values() if options.what == "families" else [FAMILIES[options.what]]:
            sizes = family.sizes[:1] if options.smallest else family.sizes
            for size in sizes:
                pairs += [family.write(size, faulty, folder) for faulty in (False, True)]
    write_pairs(pairs, folder / "pairs.tsv")


if __name__ == "__main__":
    main()
