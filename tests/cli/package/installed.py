"""Installs the build that BUILD names, once for all the tests. CMAKE and CPACK name those tools."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ["BUILD"])


def scratch_folder() -> Path:
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


def run(*command: str | Path, folder: Path | None = None, status: int = 0) -> str:
    """The output of a command that must exit with `status`."""
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    if result.returncode != status:
        raise AssertionError(f"{command} gave {result.returncode}\n{result.stdout}{result.stderr}")
    return result.stdout


@functools.cache
def prefix() -> Path:
    """Moved after its installation, so that nothing in it can depend on where it is."""
    folder = scratch_folder()
    run(os.environ["CMAKE"], "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "a prefix")


def package(generator: str, pattern: str) -> Path:
    folder = scratch_folder()
    run(os.environ["CPACK"], "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", folder)
    (file,) = folder.glob(pattern)
    return file


def commands() -> list[str]:
    """leapcert's commands, by its source and so not by the help that the generators read."""
    source = (PROJECT / "prover/cli/main.cc").read_text()
    return re.findall(r'\{"([\w-]+)", "', source)


def command_lines() -> list[list[str]]:
    return [["certchecker"], ["leapcert"], *(["leapcert", command] for command in commands())]


def options_of(command_line: list[str]) -> set[str]:
    help_text = run(prefix() / "bin" / command_line[0], *command_line[1:], "--help")
    rows = re.findall(r"^  (-.*?)(?:  |$)", help_text, re.MULTILINE)
    return set(re.findall(r"(?<![\w-])--?[a-zA-Z][\w-]*", " ".join(rows)))
