"""P4 text as tokens, after the preprocessor that p4c runs."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class NoEvidence(Exception):
    """The interpreter cannot say what happens: P4 leaves it open, or the interpreter lacks it."""


class Token(NamedTuple):
    text: str
    start: int
    end: int


# `>>` is two tokens, as it may close two lists of type arguments.
TOKEN = re.compile(
    r'@pragma\b.*|"(?:[^"\\]|\\.)*"|\w+|&&&|\.\.\.?|\|[+-]\|=?|<<=?|\+\+|&&|\|\||\{#\}'
    r"|[-+*/%&|^=!<>]=|\S"
)
CLOSERS = {"(": ")", "[": "]", "{": "}"}


def preprocess(path: Path, flags: Sequence[str]) -> str:
    command = ["cpp", "-P", "-undef", "-nostdinc", "-x", "assembler-with-cpp", *flags, str(path)]
    result = subprocess.run(command, capture_output=True, check=False)
    if result.returncode != 0:
        raise NoEvidence("cpp fails")
    return re.sub(r"(?m)^\s*#.*$", "", result.stdout.decode(errors="replace"))


def past_brackets(tokens: Sequence[Token], index: int) -> int:
    """The index after the bracket that closes the one at `index`."""
    opener = tokens[index].text
    closer = CLOSERS[opener]
    depth = 0
    for at in range(index, len(tokens)):
        depth += (tokens[at].text == opener) - (tokens[at].text == closer)
        if depth == 0:
            return at + 1
    raise NoEvidence("unclosed bracket")


def tokenize(text: str, start: int, end: int) -> list[Token]:
    """The tokens of a part of `text`, without annotations, and then an empty one."""
    found = [Token(m.group(), m.start(), m.end()) for m in TOKEN.finditer(text, start, end)]
    found.append(Token("", end, end))
    tokens = []
    index = 0
    while index < len(found):
        if found[index].text == "@":
            index += 2
            if found[index].text in ("(", "["):
                index = past_brackets(found, index)
            continue
        if not found[index].text.startswith("@pragma"):
            tokens.append(found[index])
        index += 1
    return tokens
