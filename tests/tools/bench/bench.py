"""Measures leapcert and certchecker. docs/benchmarks.md has the method and the current figures."""

import argparse
import json
import tempfile
from dataclasses import asdict
from pathlib import Path

import sections
from families import FAMILIES
from plot import growth_svg
from report import markdown
from runner import Runner
from sections import CORPUS_SECTIONS, OWN_SECTIONS, PROJECT, Figures
from setting import count_code_lines, describe_setting
from targets import judge

PAGE = PROJECT / "docs/benchmarks.md"
PAGE_MARK = "<!-- The rest of this page is written by the benchmark. -->\n"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--programs", type=Path, required=True, metavar="DIR", help="holds both programs")
    add("--json", type=Path, required=True, metavar="FILE", help="the plot goes beside it")
    add("--corpus", type=Path, metavar="DIR", help="without it, its sections are left out")
    names = [*CORPUS_SECTIONS, *OWN_SECTIONS, "families"]
    add("--only", nargs="+", choices=names, metavar="SECTION", help=", ".join(names))
    add("--limit", type=float, default=15, metavar="SECONDS", help="for one run (default: 15)")
    add("--wp-limit", type=float, default=1, metavar="SECONDS", help="for wp (default: 1)")
    add("--repeats", type=int, default=5, metavar="N", help="of a short run (default: 5)")
    add("--page", action="store_true", help="rewrite the figures and plot of docs/benchmarks.md")
    options = parser.parse_args()
    if options.page and (options.only or not options.corpus):
        parser.error("--page needs a full run: --corpus, and no --only")
    if not options.corpus and set(options.only or ()) & set(CORPUS_SECTIONS):
        parser.error("that section needs --corpus")
    if options.corpus and not options.corpus.is_dir():
        parser.error(f"there is no folder {options.corpus}")
    if min(options.repeats, options.limit, options.wp_limit) <= 0:
        parser.error("--repeats and the limits must be positive")
    return options


def measure(runner: Runner, corpus: Path | None, only: list[str] | None) -> Figures:
    wanted = set(only or [*CORPUS_SECTIONS, *OWN_SECTIONS])
    if "families" in wanted:
        wanted.update(FAMILIES)
    figures = Figures(describe_setting(runner), count_code_lines(PROJECT / "certchecker"))
    for name in CORPUS_SECTIONS:
        if corpus and name in wanted:
            sections.measure_corpus_section(runner, name, corpus.resolve(), figures)
    for name in OWN_SECTIONS:
        if name in wanted:
            sections.measure_own_section(runner, name, figures)
    sections.show_progress("")
    return figures


def rewrite_page(report: str, plot: str) -> None:
    method = PAGE.read_text("utf-8").partition(PAGE_MARK)[0]
    PAGE.write_text(f"{method}{PAGE_MARK}\n{report}", "utf-8")
    PAGE.with_suffix(".svg").write_text(plot, "utf-8")


def main() -> None:
    options = parse_options()
    with tempfile.TemporaryDirectory(prefix="leapcert-bench-") as scratch:
        programs = options.programs.resolve()
        runner = Runner(programs, Path(scratch), options.limit, options.wp_limit, options.repeats)
        figures = measure(runner, options.corpus, options.only)
    targets = list(judge(figures))
    report, plot = markdown(figures, targets), growth_svg(figures.families)
    print(report, end="")
    record = asdict(figures) | {"targets": list(map(asdict, targets))}
    options.json.write_text(json.dumps(record, indent=1) + "\n")
    if figures.families:
        options.json.with_suffix(".svg").write_text(plot, "utf-8")
    if options.page:
        rewrite_page(report, plot)


if __name__ == "__main__":
    main()
