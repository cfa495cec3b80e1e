"""Draws how many problems each solver has finished within a given time."""

import math
from collections.abc import Mapping, Sequence
from html import escape

WIDTH, HEIGHT = 640, 360
LEFT, RIGHT, TOP, BOTTOM = 56, 620, 16, 312
COLOURS = ["#0072b2", "#009e73", "#d55e00"]


def solved_against_time(series: Mapping[str, Sequence[float]], problems: int) -> str:
    """An SVG with a staircase for each series of seconds, on a logarithmic axis."""
    every = [seconds for times in series.values() for seconds in times] or [1.0]
    first = math.floor(math.log10(min(every)))
    last = max(math.ceil(math.log10(max(every))), first + 1)

    def x(seconds: float) -> str:
        return f"{LEFT + (RIGHT - LEFT) * (math.log10(seconds) - first) / (last - first):.1f}"

    def y(count: int) -> str:
        return f"{BOTTOM - (BOTTOM - TOP) * count / problems:.1f}"

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for seconds in (10.0**power for power in range(first, last + 1)):
        parts.append(f'<path d="M{x(seconds)} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(f'<text x="{x(seconds)}" y="{BOTTOM + 18}">{seconds:g}</text>')
    for count in range(0, problems + 1, max(1, problems // 8)):
        parts.append(f'<path d="M{LEFT} {y(count)}H{RIGHT}" stroke="#ddd"/>')
        parts.append(f'<text x="{LEFT - 16}" y="{y(count)}" dy="4">{count}</text>')
    parts.append(f'<text x="{(LEFT + RIGHT) / 2}" y="{HEIGHT - 8}">seconds for one problem</text>')
    parts.append(f'<text transform="translate(16 {BOTTOM / 2}) rotate(-90)">problems solved</text>')
    drawn = [(name, times) for name, times in series.items() if times]
    for number, ((name, times), colour) in enumerate(zip(drawn, COLOURS, strict=False)):
        steps = "".join(f"H{x(t)}V{y(count)}" for count, t in enumerate(sorted(times), 1))
        line = BOTTOM - 64 + 20 * number
        path = f"M{LEFT} {BOTTOM}{steps}H{RIGHT}M{RIGHT - 150} {line - 4}h24"
        parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(
            f'<text x="{RIGHT - 118}" y="{line}" text-anchor="start">{escape(name)}</text>'
        )
    frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
    style = 'font-family="sans-serif" font-size="13" text-anchor="middle"'
    body = "\n".join(parts)
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame} {style}>\n{body}\n</svg>\n'
