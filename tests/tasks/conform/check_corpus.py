"""Holds `leapcert conform` to the corpus: its known deviations, and an answer for every program."""

import argparse
import csv
import random
import shlex
import sys
from pathlib import Path

from conforming import complaints, deviating_frames, is_readable, run, table_of

SKIPPED = 77
INPUT_ERROR = 2


def rows(table: Path) -> list[dict[str, str]]:
    with table.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def missed_deviations(corpus: Path) -> list[str]:
    """Other rows are about one packet, so a verdict about its class may differ. Those are printed."""
    folder = corpus / "production"
    expected = rows(folder / "conformance.tsv")
    failures = []
    for program, flags in sorted({(row["program"], row["flags"]) for row in expected}):
        table = table_of(run(Path(program), *shlex.split(flags), folder=folder))
        failures += [f"{program}: {key}: unknown" for key, row in table.items() if row.verdict == "unknown"]
        failures += [f"{program}: {name}: {text}" for name, text in complaints(deviating_frames(table)).items()]
        for row in (row for row in expected if row["program"] == program):
            found = table.get((row["requirement"], row["within"]))
            verdict = found.verdict if found else "absent"
            if row["expect"] == ("not parsed" if verdict in ("stops", "absent") else verdict):
                continue
            line = f"{program}: {row['requirement']} {row['within']}: {verdict}, not {row['expect']}"
            if row["expect"] == "deviates":
                failures.append(line)
            else:
                print(f"differs: {line}: {found.text if found else 'no row'}")
    return failures


def unanswered(corpus: Path, program: Path) -> str | None:
    """A program may be refused only if `lower` refuses it too."""
    home = corpus / program.relative_to(corpus).parts[0]
    flags = ["-I", str(home / "include")] if (home / "include").is_dir() else []
    result = run(program, *flags)
    if result.returncode == INPUT_ERROR and not is_readable(program, *flags):
        return None
    if result.returncode not in (0, 1):
        return f"{program}: exit {result.returncode}: {result.stderr.strip()}"
    unknown = [key for key, row in table_of(result).items() if row.verdict == "unknown"]
    return f"{program}: unknown: {unknown}" if unknown else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=("deviations", "answers"))
    parser.add_argument("--corpus", default="")
    parser.add_argument("--sample", type=int, default=40, help="how many programs; 0 for all")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    corpus = Path(options.corpus).resolve()
    if not options.corpus or not (corpus / "production").is_dir():
        print("skipped: there is no corpus")
        return SKIPPED
    if options.check == "deviations":
        failures = missed_deviations(corpus)
    else:
        # The production programs need flags, and are the other check's.
        programs = sorted(file for file in corpus.rglob("*.p4")
                          if not {"include", "production"} & set(file.relative_to(corpus).parts))
        random.Random(options.seed).shuffle(programs)
        programs = programs[:options.sample or None]
        failures = []
        for program in programs:
            failure = unanswered(corpus, program)
            failures += [failure] if failure else []
            print(failure or f"{program}: answered", flush=True)
        print(f"{len(programs)} programs")
    for failure in failures:
        print(f"FAILED: {failure}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
