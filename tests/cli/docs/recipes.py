"""Blocks other than console blocks: recipes, which a comment says how to run, and plain text."""

import re
import shlex
import textwrap
from pathlib import Path

import unrunnable
from page_blocks import Block, PageError
from shell_session import PROGRAMS

SHELL_LANGUAGES = {"sh", "bash", "shell", "zsh", "shell-session"}
TOOLS = [*PROGRAMS, *unrunnable.CHECKS, *"sudo cd git python3 ctest tar sha256sum".split()]
COMMAND_LINE = re.compile(rf"\s*(\$ |\./|@?(\S*/)?({'|'.join(TOOLS)}) +[^\s=:])")
PROGRAM_CALL = re.compile(rf"^[^#\n]*?(?<![\w/.-])({'|'.join(PROGRAMS)}) +[^\s=:]", re.MULTILINE)
WORKFLOW_STEP = re.compile(r"^([ -]*)run: *(?:\|\n((?:\1 .*\n)*)|(.*))", re.MULTILINE)

# Runs a recipe's test with the programs behind wrappers that count their calls.
COUNTED_RUN = """(
  work=$(mktemp -d) && export RECIPE=$work/recipe && printf %s {recipe} >"$RECIPE"
  for program in {programs}; do
    printf '#!/bin/sh\\necho >>"%s"\\nexec "%s" "$@"\\n' "$work/calls" "$(type -P $program)" \\
      >"$work/$program"
    chmod +x "$work/$program"
  done
  : >"$work/calls"
  PATH=$work:$PATH bash -ec {test} || exit
  [ "$(wc -l <"$work/calls")" -ge {calls} ] || {{ echo "not all its commands were run"; exit 1; }}
)"""


def workflow_lines(block: Block) -> list[str]:
    """The `run` steps of a workflow, with `${{ a.b }}` as the shell's `${a_b}`."""
    lines: list[str] = []
    text = re.sub(r"(?m)^( *)- ", r"\1  ", "\n".join(block.lines)) + "\n"
    for step in WORKFLOW_STEP.finditer(text):
        lines += textwrap.dedent(step[2] or step[3] or "").splitlines()
    expression = re.compile(r"\$\{\{ *([\w.]+) *\}\}")
    return [expression.sub(lambda m: f"${{{m[1].replace('.', '_')}}}", line) for line in lines]


def runnable_lines(block: Block, lines: list[str], project: Path) -> list[str]:
    """Checks the commands that cannot be run, and gives the others."""
    runnable = []
    for line in "\n".join(lines).replace("\\\n", " ").splitlines():
        if not unrunnable.is_unrunnable(line):
            runnable.append(line)
        elif faults := unrunnable.faults_of(line, project):
            raise PageError(block.start, f"{line.strip()}: {'; '.join(faults)}")
    return runnable


def test_command(block: Block, project: Path) -> str | None:
    """A command that succeeds if the block's recipe works, or None if it has nothing to run."""
    if block.language == "yaml":
        lines = commands = runnable_lines(block, workflow_lines(block), project)
    elif block.language in SHELL_LANGUAGES:
        lines, commands = block.lines, runnable_lines(block, block.lines, project)
    else:
        lines = block.lines
        commands = [line for line in lines if COMMAND_LINE.match(line)]
    if block.test is None:
        if commands:
            raise PageError(
                block.start,
                f"nothing runs '{commands[0].strip()}': show it in a console block, or put"
                " <!-- test: a command that runs \"$RECIPE\" --> on the line before this block",
            )
        return None
    recipe = "\n".join(lines) + "\n"
    return COUNTED_RUN.format(
        recipe=shlex.quote(recipe),
        programs=" ".join(PROGRAMS),
        test=shlex.quote(block.test),
        calls=max(1, len(PROGRAM_CALL.findall(recipe))),
    )
