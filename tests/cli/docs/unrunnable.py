"""The few commands that a test cannot run, because they build, install or need a cluster.

They are held to the targets, files and flags that exist.
"""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

CMAKE_FLAGS = {"-S", "-B", "--build", "--install", "--prefix", "--strip", "--parallel", "--target"}
PACKAGE_FILE = "leapcert_VERSION_ARCHITECTURE.deb"


def make_faults(arguments: list[str], project: Path) -> Iterator[str]:
    makefile = (project / "Makefile").read_text()
    if arguments[:1] == ["-C"]:
        arguments = arguments[2:]
    for argument in arguments:
        name, is_variable, value = argument.partition("=")
        if not is_variable and not re.search(f"^{re.escape(name)}:", makefile, re.MULTILINE):
            yield f"the Makefile has no target '{name}'"
        elif is_variable and f"$({name})" not in makefile:
            yield f"the Makefile has no variable '{name}'"
        elif name == "CMAKE_FLAGS":
            yield from cmake_faults(shlex.split(value), project)
        elif name == "BENCH_FLAGS":
            bench = [sys.executable, "-B", str(project / "tests/tools/bench/bench.py"), "--help"]
            known = re.findall(r"[\w-]+", subprocess.check_output(bench, text=True))
            for word in value.split():
                if word not in known and not word.isdigit():
                    yield f"the benchmark does not take '{word}'"


def cmake_faults(arguments: list[str], project: Path) -> Iterator[str]:
    files = [*project.glob("CMakeLists.txt"), *project.glob("*/CMakeLists.txt")]
    files += project.glob("*/**/*.cmake")
    ours = [file for file in files if not file.relative_to(project).parts[0].startswith("build")]
    names = set(re.findall(r"[\w-]+", "".join(file.read_text() for file in ours)))
    for flag, argument in zip(["", *arguments], arguments):
        if argument.startswith("-D"):
            name = argument[2:].partition("=")[0]
            if name not in names and not name.startswith("CMAKE_"):
                yield f"the build has no option '{name}'"
        elif argument.startswith("-") and argument not in CMAKE_FLAGS:
            yield f"'{argument}' is not among the known flags of cmake"
        elif flag == "-S" and not (project / argument / "CMakeLists.txt").exists():
            yield f"there is no {argument}/CMakeLists.txt"
        elif flag == "--target" and argument not in names:
            yield f"the build has no target '{argument}'"


def apt_faults(arguments: list[str], project: Path) -> Iterator[str]:
    action, *packages = [argument for argument in arguments if argument != "-y"]
    if action not in ("update", "install", "remove", "purge"):
        yield f"'{action}' is not among the known actions of apt"
    known = ["leapcert", "ca-certificates"]
    known += re.findall(r"[\w.+-]+", (project / ".ci/install").read_text())
    for package in packages:
        is_ours = "/" in package and fnmatch(PACKAGE_FILE, Path(package).name)
        if package not in known and not is_ours:
            yield f"'{package}' is neither our package nor one that .ci/install names"


def sbatch_faults(arguments: list[str], project: Path) -> Iterator[str]:
    if not arguments or not (project / arguments[-1]).is_file():
        yield "sbatch must be given a script of the repository"


CHECKS = {
    "make": make_faults,
    "cmake": cmake_faults,
    "apt": apt_faults,
    "apt-get": apt_faults,
    "sbatch": sbatch_faults,
}


def commands_in(line: str) -> list[list[str]]:
    """The words of each command on a line, without `sudo`."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars=";&|")
    lexer.whitespace_split = True
    commands: list[list[str]] = [[]]
    for word in lexer:
        if word and not word.strip(";&|"):
            commands.append([])
        elif word != "sudo":
            commands[-1].append(word)
    return [words for words in commands if words]


def is_unrunnable(line: str) -> bool:
    try:
        return all(words[0] in CHECKS for words in commands_in(line))
    except ValueError:
        return False


def faults_of(line: str, project: Path) -> list[str]:
    """What is wrong with a line for which `is_unrunnable` holds."""
    return [fault for words in commands_in(line) for fault in CHECKS[words[0]](words[1:], project)]
