"""A small line chart as SVG, for the docs."""
from html import escape

Line = list[tuple[float, float]]
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"]
DASHES = ["none", "8 4", "none", "2 3"]
LEFT, TOP, WIDTH, HEIGHT = 70, 40, 440, 240


def ticks(low: float, high: float) -> list[float]:
    """Round values that enclose the range."""
    steps = [digit * 10.0 ** power for power in range(-2, 13) for digit in (1, 2, 5)]
    step = next(step for step in steps if (high - low) / step <= 6)
    first, last = int(low // step), -int(-high // step)
    return [number * step for number in range(first, max(last, first + 1) + 1)]


def line_chart(title: str, x_label: str, y_label: str, lines: dict[str, Line]) -> str:
    xs = ticks(0, max(x for line in lines.values() for x, _ in line))
    values = [y for line in lines.values() for _, y in line]
    ys = ticks(min(values), max(values))

    def place(x: float, y: float) -> tuple[float, float]:
        return round(LEFT + x / xs[-1] * WIDTH, 1), round(TOP + (ys[-1] - y) / (ys[-1] - ys[0]) * HEIGHT, 1)

    def text(x: float, y: float, words: str, more: str = 'text-anchor="middle"') -> str:
        return f'<text x="{x}" y="{y}" {more}>{escape(words)}</text>'

    parts = ['<rect width="680" height="330" fill="#fff"/>', text(LEFT, 22, title, 'font-weight="bold"'),
             text(LEFT + WIDTH / 2, TOP + HEIGHT + 38, x_label),
             text(-TOP - HEIGHT / 2, 18, y_label, 'text-anchor="middle" transform="rotate(-90)"')]
    for tick in ys:
        y = place(0, tick)[1]
        parts += [f'<path d="M{LEFT} {y}h{WIDTH}" stroke="#ddd"/>', text(LEFT - 8, y + 4, f"{tick:g}", 'text-anchor="end"')]
    parts += [text(place(tick, 0)[0], TOP + HEIGHT + 18, f"{tick:g}") for tick in xs]
    for i, (name, line) in enumerate(lines.items()):
        pen = f'fill="none" stroke="{COLOURS[i]}" stroke-width="2" stroke-dasharray="{DASHES[i]}"'
        points = " ".join("{},{}".format(*place(x, y)) for x, y in line)
        parts += [f'<polyline points="{points}" {pen}/>', f'<path d="M525 {TOP + 10 + 22 * i}h26" {pen}/>',
                  text(558, TOP + 14 + 22 * i, name, "")]
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="680" height="330" font-family="sans-serif" font-size="13">'
    return "\n".join([head, *parts, "</svg>\n"])
