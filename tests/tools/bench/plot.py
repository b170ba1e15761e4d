"""The growth of each family as an SVG picture, with both axes logarithmic."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from sections import Series

PANELS_PER_ROW = 4
PANEL_WIDTH, PANEL_HEIGHT = 180, 150
LEFT_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 56, 28, 32
LEGEND_HEIGHT = 36
SIZE_LABELS = ("1", "10", "100", "1k", "10k")
TIME_LABELS = ("1 ms", "10 ms", "0.1 s", "1 s", "10 s")
LEAST_SECONDS = 1e-3


@dataclass(frozen=True)
class Pen:
    label: str
    colour: str
    dashes: str = "none"


RESTRUCTURED = Pen("restructured: prove + check", "#0072b2")
FAULTY = Pen("faulty: refute + check", "#d55e00")
BASELINE = Pen("restructured: --engine wp", "#009e73", "2 3")
FLOOR = Pen("floor: lower both files", "#777777", "6 3")


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{content}</text>'


def stroke(points: list[tuple[float, float]], pen: Pen) -> str:
    places = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    style = f'fill="none" stroke="{pen.colour}" stroke-width="1.5" stroke-dasharray="{pen.dashes}"'
    return f'<polyline points="{places}" {style}/>'


def place(size: float, seconds: float) -> tuple[float, float]:
    across = math.log10(size) / (len(SIZE_LABELS) - 1)
    up = math.log10(max(seconds / LEAST_SECONDS, 1)) / (len(TIME_LABELS) - 1)
    return PANEL_WIDTH * across, PANEL_HEIGHT * (1 - up)


def curve(seconds_by_size: dict[int, float], pen: Pen) -> Iterator[str]:
    points = [place(size, seconds) for size, seconds in seconds_by_size.items()]
    yield stroke(points, pen)
    for x, y in points:
        yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{pen.colour}"/>'


def grid() -> Iterator[str]:
    pen = Pen("", "#e4e4e4")
    for power, (size_label, time_label) in enumerate(zip(SIZE_LABELS, TIME_LABELS)):
        x, y = place(10**power, LEAST_SECONDS * 10**power)
        yield stroke([(x, 0), (x, PANEL_HEIGHT)], pen)
        yield stroke([(0, y), (PANEL_WIDTH, y)], pen)
        yield text(x, PANEL_HEIGHT + 15, size_label)
        yield text(-5, y + 4, time_label, "end")


def series_curves(series: Series) -> Iterator[str]:
    results = series.results.items()
    pen = FAULTY if series.faulty else RESTRUCTURED
    if not series.faulty:
        yield from curve({n: r.floor.cost.cpu_seconds for n, r in results if r.floor.cost}, FLOOR)
        yield from curve({n: r.wp.cost.cpu_seconds for n, r in results if r.wp.cost}, BASELINE)
    yield from curve({n: r.proof.cpu_seconds for n, r in results if r.proof}, pen)
    for size, result in results:
        if result.proof is None:
            x, _ = place(size, LEAST_SECONDS)
            yield f'<g fill="{pen.colour}">{text(x, 20 if series.faulty else 10, "✕")}</g>'


def legend() -> Iterator[str]:
    pens = (RESTRUCTURED, FAULTY, BASELINE, FLOOR)
    for index, pen in enumerate(pens):
        x = 20 + 210 * index
        yield stroke([(x, 20), (x + 24, 20)], pen)
        yield text(x + 30, 24, pen.label, "start")
    yield text(20 + 210 * len(pens), 24, "✕ no answer", "start")


def growth_svg(all_series: list[Series]) -> str:
    names = list(dict.fromkeys(series.family for series in all_series))
    cell_width = LEFT_MARGIN + PANEL_WIDTH
    cell_height = TOP_MARGIN + PANEL_HEIGHT + BOTTOM_MARGIN
    width = PANELS_PER_ROW * cell_width + 20
    height = LEGEND_HEIGHT + math.ceil(len(names) / PANELS_PER_ROW) * cell_height
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"'
        ' font-family="sans-serif" font-size="11">',
        "<title>CPU time against size, for each family</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *legend(),
    ]
    for index, name in enumerate(names):
        row, column = divmod(index, PANELS_PER_ROW)
        x, y = column * cell_width + LEFT_MARGIN, LEGEND_HEIGHT + row * cell_height + TOP_MARGIN
        parts += [f'<g transform="translate({x} {y})">', text(PANEL_WIDTH / 2, -8, name), *grid()]
        for series in all_series:
            if series.family == name:
                parts += series_curves(series)
        parts.append("</g>")
    return "\n".join([*parts, "</svg>\n"])
