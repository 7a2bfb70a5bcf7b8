"""
A scene as TikZ that an author can edit.

The role and the tone of an item are the names of its styles. The style of a role holds what most of its items share.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from . import markup, tex
from .render import number
from .scenes import Item, Line, Mark, Panel, Scene, Shape, Text, marks, tint

CENTIMETRES = 0.7  # to a cell
PAGE_CENTIMETRES = 16
LARGEST_CENTIMETRES = 500  # TeX has no length above 575 cm

_PAGE = Panel(0, 0, 1, 1, ())
_X, _Y = r"\pgfkeysvalueof{/tikz/x radius}", r"\pgfkeysvalueof{/tikz/y radius}"


def _color(code: str) -> str:
    return f"mlq{code}"


def _main_color(mark: Mark) -> str:
    return mark.edge if isinstance(mark, Shape) else mark.color


def _role(mark: Mark) -> str:
    """The pictures that earlier releases stored have no roles."""
    if isinstance(mark, Shape):
        return mark.role or ("cell" if mark.square else "ball")
    return mark.role or ("line" if isinstance(mark, Line) else "entry")


class _Writer:
    def __init__(self, items: Sequence[Item], unit: float) -> None:
        self.unit = unit
        self.marks = list(marks(items))
        tallies: defaultdict[str, defaultdict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        for mark in self.marks:
            for key, value in self.keys(mark).items():
                tallies[_role(mark)][key][value] += 1
        self.roles = {
            role: {key: values.most_common(1)[0][0] for key, values in keys.items()} for role, keys in tallies.items()
        }

    def length(self, cells: float) -> str:
        return f"{number(10 * self.unit * cells, 4)}mm"

    def keys(self, mark: Mark) -> dict[str, str]:
        """Return all that sets the look of a mark, but for the colour that its tone gives."""
        keys = {} if mark.tone else {"text" if isinstance(mark, Text) else "draw": _color(_main_color(mark))}
        if isinstance(mark, Text):
            # A 10 point font is 0.35 cm high.
            return {**keys, "scale": number(max(0.001, mark.size * self.unit / 0.33)), "inner sep": "0"}
        keys["line width"] = self.length(mark.width)
        if isinstance(mark, Shape):
            # A dot is the current colour, so the fill follows the tone.
            shades = {mark.edge: ".", tint(mark.edge): ".!22"} if mark.tone else {}
            keys["fill"] = shades.get(mark.fill, _color(mark.fill))
            radii = {"x radius": mark.radius + mark.stretch, "y radius": mark.radius}
            keys.update((key, self.length(r)) for key, r in (radii if mark.square else {"radius": mark.radius}).items())
        return keys

    def definitions(self) -> list[str]:
        styles = {role: ", ".join(map("=".join, keys.items())) for role, keys in self.roles.items()}
        lines = [mark for mark in self.marks if isinstance(mark, Line)]
        shapes = [mark for mark in self.marks if isinstance(mark, Shape)]
        if any(line.arrow for line in lines):
            styles["arrow"] = "-stealth"
        if any(line.dashed for line in lines):
            styles["dashes"] = f"dash pattern=on {self.length(0.1)} off {self.length(0.0625)}"
        if any(shape.square for shape in shapes):
            styles["box"] = f"insert path={{+(-{_X},-{_Y})\n    rectangle +({_X},{_Y}) +(0,0)}}"
        tones = {mark.tone: f"color={_color(_main_color(mark))}" for mark in self.marks if mark.tone}
        styles.update(sorted(tones.items(), key=lambda pair: (len(pair[0]), pair[0])))
        codes = {*map(_main_color, self.marks)}
        codes.update(shape.fill for shape in shapes if self.keys(shape)["fill"] == _color(shape.fill))
        return [
            *(rf"\definecolor{{{_color(code)}}}{{HTML}}{{{code}}}" for code in sorted(codes)),
            r"\tikzset{",
            *(f"  {name}/.style={{{keys}}}," for name, keys in styles.items()),
            "}",
        ]

    def options(self, mark: Mark, *more: str) -> str:
        shared = self.roles[_role(mark)]
        keys = {key: value for key, value in self.keys(mark).items() if value != shared[key]}
        if "scale" in keys:
            # A second scale multiplies the first, where any other key replaces it.
            keys["scale"] = number(float(keys["scale"]) / float(shared["scale"]))
        own = map("=".join, keys.items())
        return f"[{', '.join(filter(None, [mark.tone, _role(mark), *more, *own]))}]"

    def units(self, panel: Panel) -> str:
        return f"x={number(self.unit * panel.dx, 6)}cm, y={number(self.unit * panel.dy, 6)}cm"

    def place(self, mark: Shape | Text, panel: Panel) -> tuple[str, str]:
        """Return the coordinates of a mark, and the shift that it needs in a pile or among unequal columns."""
        x = panel.x + mark.column * panel.dx if mark.column else mark.x
        return _at(x, mark.y, panel), f"xshift={self.length(mark.x - x)}" if abs(mark.x - x) > 1e-6 else ""

    def commands(self, items: Sequence[Item], panel: Panel) -> Iterator[str]:
        for previous, item, following in zip([None, *items], items, [*items[1:], None]):
            if isinstance(item, Panel):
                yield rf"\begin{{scope}}[shift={{{_at(item.x, item.y, panel)}}}, {self.units(item)}]"
                yield from (f"  {command}" for command in self.commands(item.items, item))
                yield r"\end{scope}"
            elif isinstance(item, Line):
                options = self.options(item, "dashes" * item.dashed, "arrow" * item.arrow)
                yield rf"\draw{options} {' -- '.join(_at(x, y, panel) for x, y in item.points)};"
            elif isinstance(item, Shape):
                at, shift = self.place(item, panel)
                node = ""
                if isinstance(following, Text) and _is_inside(following, item):
                    node = f" node{self.options(following)} {_braced(following)}"
                yield rf"\draw{self.options(item, shift)} {at} {'[box]' if item.square else 'circle'}{node};"
            elif not _is_inside(item, previous):
                at, shift = self.place(item, panel)
                # Among the options of a node, a shift would be scaled with the font.
                start = rf"\path[{shift}] node" if shift else r"\node"
                yield f"{start}{self.options(item)} at {at} {_braced(item)};"


def _at(x: float, y: float, panel: Panel) -> str:
    return f"({number((x - panel.x) / panel.dx)},{number((y - panel.y) / panel.dy)})"


def _braced(text: Text) -> str:
    return f"{{{markup.as_tex(text.text, text.is_markup)}}}"


def _is_inside(text: Text, item: Item | None) -> bool:
    return isinstance(item, Shape) and (item.x, item.y) == (text.x, text.y)


def tikz(scene: Scene) -> str:
    """Needs the package tikz and none of its libraries. Widths and fonts shrink with a large picture."""
    unit = scene.scale * min(CENTIMETRES, PAGE_CENTIMETRES / scene.width, 1.4 * PAGE_CENTIMETRES / scene.height)
    if unit * max(scene.width, scene.height) > LARGEST_CENTIMETRES:
        raise ValueError(f"scale={scene.scale:g} is too large for TeX: the picture is over {LARGEST_CENTIMETRES} cm")
    writer = _Writer(scene.items, unit)
    panel, items = _PAGE, scene.items
    if len(items) == 1 and isinstance(items[0], Panel):
        panel, items = items[0], items[0].items
    body = "\n".join(writer.commands(items, panel))
    start = rf"\begin{{tikzpicture}}[{writer.units(panel)}, baseline=(current bounding box.center)]"
    return "\n".join(filter(None, [start, *tex.stand_ins(body), *writer.definitions(), body, r"\end{tikzpicture}"]))
