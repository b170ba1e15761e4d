"""A copy of the project whose checker holds every mutant, each behind a switch."""

import itertools
import subprocess
from pathlib import Path

from faults import Form, Mutant, source_of

COPIED = ["CMakeLists.txt", "certchecker", "proto", "prover", "tests"]
CASTS = {Form.STATEMENT: "static_cast<void>", Form.CONDITION: "static_cast<bool>", Form.VALUE: ""}
# With bounds checks, a mutant that reads out of range crashes every time and not by chance.
CHECKED_BUILD = """
target_compile_options(checker PRIVATE -w -D_GLIBCXX_ASSERTIONS -UNDEBUG)
target_compile_options(certchecker PRIVATE -w -D_GLIBCXX_ASSERTIONS -UNDEBUG)
"""


def number_mutants(mutants: list[Mutant]) -> dict[int, Mutant]:
    """Numbers go by file, so an edit to one file does not rebuild the others."""
    by_file = itertools.groupby(mutants, key=lambda mutant: mutant.span.file)
    return {
        number: mutant
        for file_number, (_, in_file) in enumerate(by_file, 1)
        for number, mutant in enumerate(in_file, 1000 * file_number)
    }


def with_switches(file: Path, mutants: dict[int, Mutant]) -> str:
    """Turns each `code` into `(is_mutant(n) ? (replacement) : (code))`."""
    inserts: list[tuple[int, int, tuple[int, ...], str]] = []
    for number, mutant in mutants.items():
        begin, end = mutant.span.begin, mutant.span.end
        if mutant.form == Form.LOOP_END:
            inserts.append((begin, 1, (), f"if (is_mutant({number})) break;"))
            continue
        cast = CASTS[mutant.form]
        opening = f"(is_mutant({number}) ? {cast}({mutant.replacement or 0}) : {cast}("
        inserts.append((begin, 1, (-end, mutant.form, number), opening))
        inserts.append((end, 0, (), "))"))
    source = source_of(file)
    parts = ['#include "tests/checker/mutation/switch.h"\n']
    copied = 0
    for offset, _, _, text in sorted(inserts):
        parts += [source[copied:offset], text]
        copied = offset
    return "".join(parts) + source[copied:]


def write_copy(project: Path, copy: Path, mutants: dict[int, Mutant]) -> None:
    """Touches only the files that change, so that a second run builds little."""
    files = {
        file: file.read_bytes()
        for name in COPIED
        for file in [project / name, *(project / name).rglob("*")]
        if file.is_file()
    }
    for file in {mutant.span.file for mutant in mutants.values()}:
        own = {number: mutant for number, mutant in mutants.items() if mutant.span.file == file}
        files[file] = with_switches(file, own).encode()
    files[project / "certchecker/CMakeLists.txt"] += CHECKED_BUILD.encode()

    for file, content in files.items():
        target = copy / file.relative_to(project)
        if not target.exists() or target.read_bytes() != content:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
    for name in COPIED:
        for target in list((copy / name).rglob("*")):
            if target.is_file() and project / target.relative_to(copy) not in files:
                target.unlink()


def build_copy(copy: Path, targets: list[str], jobs: int) -> Path:
    build = copy / "build"
    subprocess.run(["cmake", "-S", copy, "-B", build, "--log-level=WARNING"], check=True)
    subprocess.run(["cmake", "--build", build, "-j", str(jobs), "--target", *targets], check=True)
    return build
