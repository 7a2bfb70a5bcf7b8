"""The picture of the boxes in the proof for the infinite line."""

WIDTH, HEIGHT, PANEL = 760, 240, 380
COLOURS = {1: "#D55E00", 2: "#0072B2"}
# Where each box stands, and at which height each pass runs.
BOXES = (125, 215, 305)
PASSES = {2: 190, 1: 115}
TOP = 55

# For each way, the corners of each site's line as (box, pass), and the weights of the moves by (box, pass).
WAYS = [
    ({2: [(2, 2)], 1: [(1, 1)]}, {(0, 2): "p", (1, 2): "p + s", (0, 1): "p", (1, 1): "1 − p − s"}),
    (
        {2: [(1, 2), (1, 1), (2, 1)], 1: [(1, 1)]},
        {(0, 2): "p", (1, 2): "1 − p − s", (0, 1): "p", (1, 1): "−s (1 − t)"},
    ),
]


def text(x, y, words, colour="#222222", style="normal", anchor="middle"):
    return f'<text x="{x}" y="{y}" fill="{colour}" font-style="{style}" text-anchor="{anchor}">{words}</text>'


def line_of(site, corners):
    """The two lines are drawn a little apart, so that a trade shows as two turns and not as a crossing."""
    shift = 5 if site == 2 else -5
    points = [(70, PASSES[site] + shift), *((BOXES[box] + shift, PASSES[number] + shift) for box, number in corners)]
    end = points[-1][0]
    path = " ".join(f"{x},{y}" for x, y in [*points, (end, TOP)])
    colour = COLOURS[site]
    yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="3" stroke-linejoin="round"/>'
    for x, y in points[0], (end, TOP):
        yield f'<circle cx="{x}" cy="{y}" r="11" fill="white" stroke="{colour}" stroke-width="2"/>'
        yield text(x, y + 5, site, colour)


def panel(lines, weights):
    for box, x in enumerate(BOXES):
        yield f'<rect x="{x - 40}" y="35" width="80" height="195" rx="6" fill="#F2F2F2" stroke="#BBBBBB"/>'
        yield text(x, 25, f"box {box}")
    for number, y in PASSES.items():
        yield f'<line x1="70" y1="{y}" x2="355" y2="{y}" stroke="#BBBBBB" stroke-dasharray="4 4"/>'
        yield text(54, y + 5, f"pass {number}", anchor="end")
    for site, corners in lines.items():
        yield from line_of(site, corners)
    for (box, number), weight in weights.items():
        # Beside a line that comes up through its place, a weight stands above the pass.
        is_in_the_way = (box, number) in lines[2][1:]
        x, y = (BOXES[box] + 3, PASSES[number] - 8) if is_in_the_way else (BOXES[box], PASSES[number] + 27)
        yield text(x, y, weight, style="italic", anchor="start" if is_in_the_way else "middle")


def svg():
    panels = "".join(f'<g transform="translate({PANEL * k})">{"".join(panel(*way))}</g>' for k, way in enumerate(WAYS))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'font-family="sans-serif" font-size="14"><rect width="100%" height="100%" fill="white"/>{panels}</svg>'
    )
