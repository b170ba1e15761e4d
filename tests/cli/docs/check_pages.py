"""Runs every command that the manual shows, and compares its output.

Each page gets one bash session, at the root of a scratch copy of the repository, with both programs
on PATH and in build/bin.

- A console block has `$ command` lines, each followed by its stdout and stderr. shown_output.py
  gives the wildcards.
- A recipe (make, yaml, a script) needs `<!-- test: COMMAND -->` on the line before it. COMMAND
  finds the recipe, or a workflow's `run` steps, in the file "$RECIPE". It must succeed, and reach
  the recipe's calls of our programs.
- Any other block may show only the commands of unrunnable.py.
"""

import argparse
import difflib
import sys
from pathlib import Path

import recipes
from page_blocks import Example, PageError, blocks_of, examples_of
from shell_session import run_session
from shown_output import corrected

PROJECT = Path(__file__).resolve().parents[3]
CANNOT_EXECUTE = (126, 127)


def true_page(page: list[str], programs: Path) -> list[str]:
    """The page with its real outputs. Throws PageError for a fault that new outputs cannot mend."""
    steps: list[tuple[int, str, Example | None]] = []
    for block in blocks_of(page):
        if block.language == "console":
            steps += [(example.line, example.command, example) for example in examples_of(block)]
        elif command := recipes.test_command(block, PROJECT):
            steps.append((block.start, command, None))
    outcomes = run_session([step[1] for step in steps], PROJECT, programs) if steps else []

    result: list[str] = []
    copied = 0
    for (line, _, example), outcome in zip(steps, outcomes):
        if outcome.status in CANNOT_EXECUTE or (example is None and outcome.status != 0):
            raise PageError(line, "\n".join([f"exit code {outcome.status}", *outcome.output]))
        if example is not None:
            result += page[copied : example.output_start]
            output = corrected(example.output, outcome.output)
            result += [example.indent + text if text else "" for text in output]
            copied = example.output_start + len(example.output)
    if len(outcomes) < len(steps):
        raise PageError(steps[len(outcomes)][0], "the shell exited here, or ran out of time")
    return result + page[copied:]


def check_page(path: Path, programs: Path, update: bool) -> bool:
    shown = path.read_text().splitlines()
    try:
        real = true_page(shown, programs)
    except PageError as error:
        print(f"{path}:{error.line}: error: {error}")
        return False
    if real != shown:
        print("\n".join(difflib.unified_diff(shown, real, str(path), "real", lineterm="")))
        if not update:
            print(f"{path}: error: the output shown is not the real one (--update rewrites it)")
            return False
        path.write_text("\n".join(real) + "\n")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="*", type=Path, help="default: the whole manual")
    parser.add_argument("--programs", type=Path, default=PROJECT / "build/bin", metavar="DIR")
    parser.add_argument("--update", action="store_true", help="rewrite the outputs in the pages")
    options = parser.parse_args()
    patterns = ["README.md", "docs/**/*.md", "certs/**/README.md"]
    pages = options.pages or [page for each in patterns for page in sorted(PROJECT.glob(each))]
    passed = [check_page(page, options.programs.resolve(), options.update) for page in pages]
    print(f"{sum(passed)} of {len(passed)} pages pass")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
