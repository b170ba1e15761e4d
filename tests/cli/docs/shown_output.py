"""Compares the output that a page shows with the real one.

A line `...` stands for any run of lines. Within a line, `...` stands for any text, and a figure
after `~`, such as `~0.02`, for any figure. Spaces at the end of a line do not count.
"""

import re

WILDCARD = re.compile(r"(\.\.\.| *~\d+(?:\.\d+)?)")
ANY_FIGURE = r" *\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def pattern_of(shown: str) -> re.Pattern[str]:
    parts = WILDCARD.split(shown.rstrip())
    parts[0::2] = [re.escape(text) for text in parts[0::2]]
    parts[1::2] = [".*" if wildcard == "..." else ANY_FIGURE for wildcard in parts[1::2]]
    return re.compile(re.escape(shown.rstrip()) + "|" + "".join(parts))


def corrected(shown: list[str], real: list[str]) -> list[str]:
    """`shown` with the fewest edits that make it true of `real`; unchanged if it is true."""
    real = [line.rstrip() for line in real]
    # best[n] is the cost and the text of the best way to show real[:n] by the lines so far.
    # Dropping a line costs most, so that a stale line is renewed and not lost in a `...` beside it.
    best = [(count, real[:count]) for count in range(len(real) + 1)]
    for line in shown:
        if line.strip() == "...":
            cheapest = best[0]
            for count, way in enumerate(best):
                cheapest = way if way[0] < cheapest[0] else cheapest
                best[count] = (cheapest[0], [*cheapest[1], line])
            continue
        pattern = pattern_of(line)
        before, best = best, [(best[0][0] + 2, best[0][1])]
        for count, real_line in enumerate(real):
            cost, text = before[count]
            is_true = pattern.fullmatch(real_line)
            ways: list[tuple[int, list[str], list[str]]] = [
                (cost, text, [line]) if is_true else (cost + 1, text, [real_line]),
                (best[count][0] + 1, best[count][1], [real_line]),
                (before[count + 1][0] + 2, before[count + 1][1], []),
            ]
            cost, text, added = min(ways, key=lambda way: way[0])
            best.append((cost, text + added))
    return best[-1][1]
