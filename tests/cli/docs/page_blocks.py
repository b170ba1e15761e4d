"""Reads the code blocks of a Markdown page, and the commands in them."""

import re
import subprocess
from dataclasses import dataclass

FENCE = re.compile(r"( *)(```+|~~~+) *(\S*)")
TEST_COMMENT = re.compile(r" *<!-- test: (.*) -->")


class PageError(Exception):
    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Block:
    language: str
    start: int  # the index, among the page's lines, of the first line inside the fences
    indent: str
    lines: list[str]
    test: str | None = None  # from a comment `<!-- test: COMMAND -->` on the line before


@dataclass
class Example:
    """A command of a console block, and the output shown for it."""

    line: int
    command: str
    indent: str
    output_start: int
    output: list[str]


def blocks_of(page: list[str]) -> list[Block]:
    """The fenced blocks. A line that Markdown takes for code by its indent is a bare block."""
    blocks = []
    index = 0
    while index < len(page):
        if fence := FENCE.match(page[index]):
            indent, marks, language = fence.groups()
            ends = (end for end in range(index + 1, len(page)) if page[end].strip() == marks)
            if (end := next(ends, None)) is None:
                raise PageError(index + 1, "this block is never closed")
            lines = [line.removeprefix(indent) for line in page[index + 1 : end]]
            comment = TEST_COMMENT.fullmatch(page[index - 1]) if index else None
            test = comment[1] if comment else None
            blocks.append(Block(language, index + 1, indent, lines, test))
            index = end
        elif page[index].startswith(("    ", "\t")):
            blocks.append(Block("", index, "", [page[index]]))
        index += 1
    return blocks


def is_unfinished(command: str) -> bool:
    """Whether a shell would ask for another line."""
    if command.endswith("\\"):
        return True
    syntax = subprocess.run(
        ["bash", "-n"], input=command + "\n", capture_output=True, text=True, env={"LC_ALL": "C"}
    )
    return re.search(r"end.of.file|unexpected EOF", syntax.stderr) is not None


def examples_of(block: Block) -> list[Example]:
    examples: list[Example] = []
    rest = enumerate(block.lines, block.start + 1)
    for number, line in rest:
        if line.startswith("$ "):
            command, last = line[2:], number
            while is_unfinished(command):
                if (following := next(rest, None)) is None:
                    raise PageError(number, "this command is never finished")
                last = following[0]
                command += "\n" + re.sub(r"^>( |$)", "", following[1])
            examples.append(Example(number, command, block.indent, last, []))
        elif examples:
            examples[-1].output.append(line)
        else:
            raise PageError(number, "a console block must start with '$ '")
    return examples
