"""Rewrites a P4 program with its parser states split and reordered, and its meaning kept."""

import re
from dataclasses import dataclass

COMMENT_OR_STRING = re.compile(r'//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"', re.DOTALL)
STATE_HEAD = re.compile(r"(?:@\w+(?:\([^()]*\))?\s*)*\bstate\s+(\w+)\s*\{")
TYPE = r"(?!transition\b)[\w.]+(?:<[^;=]*>|\[\d+\])?"
DECLARATION = re.compile(rf"\s*(?:const\b|{TYPE}\s+\w+\s*[=;])")
ELSE = re.compile(r"\s*else\b")


@dataclass(frozen=True)
class State:
    name: str
    start: int  # of its annotations
    cuts: list[int]  # where a new state may take over
    end: int


def blank_comments_and_strings(text: str) -> str:
    return COMMENT_OR_STRING.sub(lambda match: " " * len(match[0]), text)


def read_state(code: str, head: re.Match[str]) -> State:
    """A cut follows each statement, until a local variable or a directive forbids it."""
    cuts: list[int] = []
    statement_start = head.end()
    may_cut = True
    depth = 0
    for at in range(head.end(), len(code)):
        if code[at] == "}" and depth == 0:
            cuts = [cut for cut in cuts if code[cut:at].strip()]
            return State(head[1], head.start(), cuts, at + 1)
        depth += (code[at] == "{") - (code[at] == "}")
        if code[at] == "#":
            may_cut = False
        if code[at] == ";" and depth == 0 and not ELSE.match(code, at + 1):
            may_cut = may_cut and not DECLARATION.match(code, statement_start)
            statement_start = at + 1
            if may_cut:
                cuts.append(at + 1)
    raise ValueError(f"the state {head[1]} is never closed")


def split_state(text: str, state: State) -> list[str]:
    pieces = []
    opening, start = "", state.start
    for number, cut in enumerate(state.cuts, 1):
        successor = f"{state.name}_part{number}"
        pieces.append(f"{opening}{text[start:cut]}\n        transition {successor};\n    }}")
        opening, start = f"state {successor} {{", cut
    return [*pieces, opening + text[start : state.end]]


def split_and_reorder(text: str) -> str:
    """Gives each statement a state of its own, and reverses each run of adjacent states."""
    code = blank_comments_and_strings(text)
    runs: list[list[State]] = []
    for head in STATE_HEAD.finditer(code):
        if not runs or code[runs[-1][-1].end : head.start()].strip():
            runs.append([])
        runs[-1].append(read_state(code, head))
    for run in reversed(runs):
        pieces = [piece for state in run for piece in split_state(text, state)]
        text = text[: run[0].start] + "\n    ".join(reversed(pieces)) + text[run[-1].end :]
    return text
