"""The pictures, read back from their SVG, and compiled."""

import pickle
import re
import shutil
import subprocess
from collections import Counter
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers import queue, queues, run_python
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, RR, Graphics, LatexExpr, Partition, ascii_art, latex, sqrt, unicode_art
from sage.misc.html import MathJax

import sage_mlq
from sage_mlq import (
    TASEP,
    TAZRP,
    BosonicMultilineQueue,
    MultilineQueue,
    MultilineQueues,
    PairedMultilineQueue,
    PairedMultilineQueues,
    SuperMultilineQueue,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
    TypeCMultilineQueue,
    TypeCMultilineQueues,
)
from sage_mlq._queues.pictures import figures, layers, layout, scenes

M = MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5")
SAMPLES = [
    M,
    TwistedMultilineQueue("2 3 | 1 4 | | 2 3 4"),
    BosonicMultilineQueue("1 2 3 3 4 4 | 2 3 3 | 1 4"),
    TwistedBosonicMultilineQueue("1 | 2 2", direction="right"),
    MultilineQueue([]),
    TwistedMultilineQueue([[], []]),
]
PAIRED = PairedMultilineQueue([[2, 1, 4], [4, 3], [2]])
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def read_svg(text):
    """Return the nodes (x, y, row, column, label, is a square), the strands, and the grid's edges."""
    tags = [(element.tag.split("}")[1], element) for element in ElementTree.fromstring(text)]

    def points(element):
        return [tuple(map(float, point.split(","))) for point in element.get("points").split()]

    grid = [points(e) for tag, e in tags if tag == "polyline" and e.get("stroke") == "#D5D5D5"]
    xs, ys = sorted({a[0] for a, b in grid if a[0] == b[0]}), sorted({a[1] for a, b in grid if a[1] == b[1]})
    nodes, strands = [], []
    for (tag, element), (next_tag, following) in zip(tags, [*tags[1:], (None, None)]):
        if tag == "polyline" and element.get("stroke") != "#D5D5D5":
            arrow = next_tag == "polygon" and following.get("stroke") is None
            if strands and strands[-1]["open"]:
                strands[-1].update(open=False, pieces=[*strands[-1]["pieces"], points(element)])
            else:
                dashed, color = element.get("stroke-dasharray") is not None, element.get("stroke")
                strands.append({"pieces": [points(element)], "open": arrow, "anti": dashed, "color": color})
        elif tag == "circle" or (tag == "polygon" and element.get("stroke")):
            corners = points(element) if tag == "polygon" else [(float(element.get("cx")), float(element.get("cy")))]
            x, y = (sum(values) / len(corners) for values in zip(*corners))
            site = sum(edge > y for edge in ys), sum(edge < x for edge in xs)
            nodes.append((x, y, *site, int(following.text), tag == "polygon"))
    return nodes, strands, xs


def check_drawing(B, anti_pairings=()):
    nodes, strands, xs = read_svg(B.picture().svg())
    rows = B.rows() if hasattr(B, "rows") else B.queue().rows()
    assert sorted(n[2:4] for n in nodes if not n[5]) == [(r, c) for r, row in enumerate(rows, 1) for c in row]
    drawn, steps, colors = {False: [], True: []}, [], {}
    for strand in strands:
        pieces = strand["pieces"]
        top, bottom = (
            min(nodes, key=lambda n: (n[0] - x) ** 2 + (n[1] - y) ** 2) for x, y in (pieces[0][0], pieces[-1][-1])
        )
        assert (bottom[2], bottom[4], bottom[5]) == (top[2] - 1, top[4] - strand["anti"], strand["anti"])
        assert colors.setdefault(top[4], strand["color"]) == strand["color"]
        if len(pieces) == 2:
            low, high = sorted([pieces[0][-1][0], pieces[1][0][0]])
            assert low < xs[0] and high > xs[-1]
        if strand["anti"] or top[4] >= top[2]:
            drawn[strand["anti"]].append((top[2], top[4], len(pieces) - 1))
            steps += [] if strand["anti"] else [(top[2:4], bottom[2:4])]
    assert (Counter(drawn[False]), Counter(drawn[True])) == (Counter(B.pairings()), Counter(anti_pairings))
    assert Counter(steps) == Counter(step for strand in B.strands() for step in zip(strand, strand[1:]))
    segments = [sorted(pair) for strand in strands for piece in strand["pieces"] for pair in zip(piece, piece[1:])]
    for (a, b), (c, d) in combinations(segments, 2):
        for fixed, along in ((0, 1), (1, 0)):
            if a[fixed] == b[fixed] and c[fixed] == d[fixed] and abs(a[fixed] - c[fixed]) < 2:
                assert min(b[along], d[along]) <= max(a[along], c[along])


@settings(max_examples=150)
@given(st.one_of(queues(straight=True), queues(kinds=["fermionic"])), st.booleans())
def test_the_strands_drawn_are_the_pairings(drawn, twisted):
    twisted = twisted or drawn[0] != sorted(drawn[0], key=len, reverse=True) or not all(drawn[0])
    B = queue(*drawn, twisted)
    check_drawing(B, B.anti_pairings() if twisted and drawn[2] == "fermionic" else ())


def test_chosen_pairings_are_drawn():
    for paired in PairedMultilineQueues([3, 2, 1], 4).list()[::7]:
        check_drawing(paired)


def test_switches():
    def features(picture):
        svg = picture.svg()
        return {"labels": "<text" in svg, "strands": "<polygon" in svg, "colors": "#D55E00" in svg}

    for name in ("labels", "strands", "colors"):
        expected = {other: other != name for other in ("labels", "strands", "colors")}
        assert features(M.picture(**{name: False})) == expected
        MultilineQueues.options(**{name: False})
        assert features(M.picture()) == expected and all(features(M.picture(**{name: True})).values())
        MultilineQueues.options._reset()


def test_text():
    assert str(ascii_art(M)) == ". . 4 . 4 .\n. 4 4 . . .\n2 . 4 . 4 2\n4 2 4 2 . ."
    assert str(unicode_art(MultilineQueue("1 3 | 2"))) == "┌───────┐\n│ · 2 · │\n│ 1 · 2 │\n└───────┘"


@pytest.mark.parametrize("ending, start", [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<")])
def test_graphics_save(tmp_path, ending, start):
    plots = [B.plot() for B in (*SAMPLES, PAIRED)]
    if ending == "png":
        plots += [MultilineQueues([2], 3).digraph().plot(), M.collapse_picture().plot(figsize=(6, 4))]
        for X in (TASEP([2, 1], 3), TASEP([4, 3, 2, 1], 5), TAZRP([2, 1], 2), TASEP([], 2), TAZRP([], 2)):
            plots += [X.plot(), X.plot_state()]
        plots.append(TASEP([label for label in range(10, 0, -1) for _ in range(1000)], 20_000).plot_state())
    for plot in plots:
        assert isinstance(plot, Graphics)
        plot.save(str(tmp_path / f"plot.{ending}"))
        assert (tmp_path / f"plot.{ending}").read_bytes().startswith(start)


def compile_tex(path):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


@needs_tex
def test_tikz_compiles(tmp_path):
    drawn = [
        *SAMPLES,
        PAIRED,
        MultilineQueues([2, 1], 3).digraph(),
        MultilineQueues([2], 2),
        MultilineQueues([3], 60).first(),
    ]
    drawn += [picture for B in SAMPLES for picture in (B.collapse_picture(), B.rsk_picture())]
    body = "\n\n".join(f"${latex(item)}$" for item in drawn)
    assert body.count(r"\begin{tikzpicture}") == len(drawn)
    body += f"\n\n${latex(MultilineQueue('1', 10**6))}$"
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath,tikz}}\begin{{document}}{body}\end{{document}}"
    )
    compile_tex(tmp_path / "all.tex")
    M.picture().write(tmp_path / "one.tex")
    assert "(1 page" in compile_tex(tmp_path / "one.tex").replace("\n", "")


@needs_tex
def test_view_makes_a_pdf(tmp_path):
    """In a new process, as the preamble is global. The viewer is a script that copies the file."""
    viewer = tmp_path / "viewer"
    viewer.write_text(f'#!/bin/sh\ncp "$1" {tmp_path}/part && mv {tmp_path}/part {tmp_path}/seen.pdf\n')
    viewer.chmod(0o755)
    script = (
        "import os, time\nfrom sage.all import *\nfrom sage.misc.viewer import viewer\nfrom sage_mlq import *\n"
        f"viewer.pdf_viewer({str(viewer)!r})\nview(MultilineQueue('1 2 | 3'))\n"
        f"any(os.path.exists('{tmp_path}/seen.pdf') or time.sleep(0.1) for _ in range(100))"
    )
    done = run_python("-c", script)
    assert (tmp_path / "seen.pdf").exists(), done.stdout + done.stderr
    assert (tmp_path / "seen.pdf").read_bytes().startswith(b"%PDF")


def test_mathjax_never_gets_tikz():
    for value in (M.collapse(), [*SAMPLES, PAIRED], M.picture(), M.parent(), MultilineQueues([2], 2).digraph()):
        assert "tikz" not in str(MathJax().eval(value))
    assert re.search(r"\{4\} & \{2\} & \{4\} & \{2\}", str(MathJax().eval([M])))


def test_a_huge_queue_is_summarized():
    huge = MultilineQueue([range(1, 10**5), range(1, 10**4)])
    summary = "<MultilineQueue with 2 rows, 99999 columns and 109998 balls>"
    assert repr(huge) == str(ascii_art(huge)) == summary and huge._repr_svg_() is None and len(latex(huge)) < 600


def test_wide_pictures_fit_a_cell():
    F = MultilineQueue("1 3 4 | 1 4 5 | 2 5 | 1 3 | 4")
    for picture in (F.collapse_picture(), MultilineQueue("1 | 2", 60).picture()):
        assert float(picture.svg().split('width="')[1].split('"')[0]) <= 720


def test_the_picture_of_the_readme_is_current():
    drawn = sage_mlq.MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").picture().svg()
    assert (Path(__file__).parents[2] / "doc" / "queue.svg").read_text() == drawn


TYPE_C = TypeCMultilineQueue([[2, -2], [-1]], 3)
EVERY_KIND = [*SAMPLES[:4], PAIRED, SuperMultilineQueue("1 2 2 | 2 3 | 2", bosonic_columns=[2]), TYPE_C]
q, t = QQ["q,t"].gens()
# What a user gives, and its TeX.
TEXTS = [
    (12, "12"),
    (-3, "$-3$"),
    (q**2 + t, "$q^{2} + t$"),
    (QQ((1, 2)), r"$\frac{1}{2}$"),
    (Partition([2, 1]), "[2, 1]"),
    ((1, 2), "(1, 2)"),
    ("a&_%#<", r"a\&\_\%\#$<$"),
    ("$5 and $6", r"\$5 and \$6"),
    (r"\$ $x_1$", r"\$ $x_1$"),
    (LatexExpr(r"\alpha \le \mathbb{Z}"), r"$\alpha \leq \mathbb{Z}$"),
    (r"$\mine$", r"\$$\backslash$mine\$"),
    ("$x^$", r"\$x\^{}\$"),
    ("${x$", r"\$\{x\$"),
    (r"$x_\log$", r"\$x\_$\backslash$log\$"),
    ("é\0λ²\n☃", r"\'{e} $\lambda$$^2$ ?"),
    ("w" * 5000, "w" * 57 + "..."),
]


def with_all_texts():
    text = {(1, column): value for column, (value, _) in enumerate(TEXTS, 1)}
    return MultilineQueue([range(1, len(TEXTS) + 1)]).picture(text=text)


def annotated(B):
    return B.picture(scale=sqrt(2), highlight={(1, 1), (2, 2)}, axes=True, text={(1, 1): "u", (2, 2): "$v$"})


def test_any_text_is_drawn(tmp_path):
    picture = with_all_texts()
    assert re.findall(r"node\[entry.*?\] \{(.*)\};", picture.tikz()) == [tex for _, tex in TEXTS]
    written = [element.get("aria-label") or element.text for element in ElementTree.fromstring(picture.svg())]
    assert {"a&_%#<", "$5 and $6", "$q^{2} + t$", "é λ² ☃"} <= set(written)
    picture.write(tmp_path / "texts.png")
    assert r"\$5 and \$6" in [getattr(primitive, "string", None) for primitive in picture.plot()]


@needs_tex
def test_the_options_compile_with_tikz_alone(tmp_path):
    stored = pickle.loads((Path(__file__).parents[1] / "fixtures" / "1.0-sage-9.5" / "picture.pickle").read_bytes())
    body = "\n\n".join(picture.tikz() for picture in (with_all_texts(), stored, *map(annotated, EVERY_KIND)))
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    assert "Missing character" not in compile_tex(tmp_path / "all.tex") + (tmp_path / "all.log").read_text("latin-1")


@pytest.mark.parametrize("B", EVERY_KIND)
def test_the_options_reach_each_renderer_and_a_pickle(B):
    picture = annotated(B)
    svg, tikz, plot = picture.svg(), picture.tikz(), picture.plot()
    assert re.findall(r"\\draw\[highlight.*?\] (\S+)", tikz) == ["(1,1)", "(2,2)"]
    assert svg.count('fill="#FAEE9E" stroke="#222222"') == 2
    assert sum(primitive.options().get("rgbcolor") == "#FAEE9E" for primitive in plot) == 2
    assert re.search(r"\(1,1\).*\{u\}", tikz) and re.search(r"\(2,2\).*\{\$v\$\}", tikz)
    assert ">u<" in svg and 'aria-label="$v$"' in svg
    assert {"u", "$v$"} <= {getattr(primitive, "string", None) for primitive in plot}
    columns = re.findall(r"\[column number\] at \((\d+),.*\{\1\}", tikz)
    rows = re.findall(r"\[row number\] at \(.*,(\d+)\) \{\1\}", tikz)
    assert (len(columns), len(rows)) == (3 if B is TYPE_C else B._diagram().n, len(B._diagram().rows))
    loaded = pickle.loads(pickle.dumps(picture))
    assert loaded == picture != B.picture() and loaded.tikz() == tikz


@pytest.mark.parametrize("B", EVERY_KIND)
def test_tikz_puts_a_ball_at_its_column_and_row(B):
    """An ``xshift`` and the units must bring each ball to its place in the SVG."""
    tikz = B.picture().tikz()
    balls = re.findall(r"\\draw\[.*, ball(?:, xshift=(.*)mm)?\] \((\d+),(\d+)\) circle", tikz)
    rows = [[1, 2], [1, 2], [1], [1]] if B is TYPE_C else B._diagram().rows
    assert sorted((int(r), int(c)) for _, c, r in balls) == [(r, c) for r, row in enumerate(rows, 1) for c in row]
    dx, dy = (float(unit) for unit in re.search(r"x=(\S+)cm, y=(\S+)cm", tikz).groups())
    centres = re.findall(r'cx="(\S+)" cy="(\S+)"', B.picture().svg())
    offsets = [
        (dx * int(c) + float(shift or 0) / 10 - 0.7 * float(x) / 40, dy * int(r) + 0.7 * float(y) / 40)
        for (shift, c, r), (x, y) in zip(balls, centres)
    ]
    assert all(offset == pytest.approx(offsets[0], abs=1e-3) for offset in offsets)


def test_figures_of_several_queues_name_their_styles():
    for figure in (M.collapse_picture(), M.rsk_picture(), MultilineQueues([2, 1], 3).digraph()):
        head, body = str(latex(figure)).split("\n}\n")
        used = {key for keys in re.findall(r"\\(?:draw|node)\[(.*?)\]", body) for key in keys.split(", ")}
        assert used and used <= set(re.findall(r"  (.*)/\.style", head))
        assert len(re.findall(r"ball\] \(\d+,\d+\) circle", body)) == body.count("ball]") > 0


def test_text_shrinks_alike_in_tikz_and_svg():
    picture = MultilineQueue("1 2 3").picture(scale=2, text={(1, 3): "long"})
    usual, _, small = map(float, re.findall(r'font-size="(.*?)"', picture.svg()))
    (factor,) = re.findall(r"node\[entry, scale=(.*?)\]", picture.tikz())
    assert small < usual and float(factor) == pytest.approx(small / usual, abs=0.01)


def test_text_in_a_pile():
    def entries(value):
        tikz = BosonicMultilineQueue("1 1 1 | 1", 2).picture(text={(1, 1): value}).tikz()
        return re.findall(r"\(1,1\) circle(?: node.*\{(.*)\})?;", tikz)

    assert entries("a") == ["a"] * 3
    assert entries(["a", None, ""]) == ["a", entries(None)[1], ""] and entries(None)[1].isdigit()


def test_scale_acts_after_the_fit_to_the_page():
    def widths(picture):
        svg, tikz = re.search(r'width="(.*?)"', picture.svg()), re.search(r"x=(.*?)cm", picture.tikz())
        return [float(svg[1]), float(tikz[1]), picture.plot()._extra_kwds["figsize"][0] - 0.3]

    small = MultilineQueue("1 | 2")
    methods = MultilineQueue("1", 60).picture, small.collapse_picture, small.twisted_collapse_picture, small.rsk_picture
    for method, scale in zip(methods, (2, QQ((1, 2)), RR(1.5), sqrt(2))):
        assert widths(method(scale=scale)) == pytest.approx([float(scale) * w for w in widths(method())], rel=1e-4)
    assert small.picture(scale=2) != small.picture() == small.picture(scale=1.0)


def test_plot_tells_its_options_from_those_of_show():
    numbered = M.plot(axes=True, scale=2)
    assert len(numbered) == len(M.plot()) + 4 + 6 and not numbered._extra_kwds["axes"]
    assert M.picture().plot(axes=True)._extra_kwds["axes"]
    assert M.plot(scale="linear", axes=None)._extra_kwds["scale"] == "linear"


@pytest.mark.parametrize(
    "options, error, cause",
    [
        *(({"scale": value}, ValueError, "positive and finite") for value in (0, -1, float("nan"), 10**400)),
        *(({"scale": value}, TypeError, "real number") for value in ("2", None, True, 1j, q)),
        ({"scale": 1000}, ValueError, "too large for TeX"),
        ({"highlight": [(5, 1)]}, ValueError, "rows go from 1 to 4"),
        ({"highlight": (1, 2)}, TypeError, "pair of integers"),
        ({"text": {(1, 0): "a"}}, ValueError, "columns go from 1 to 6"),
        ({"text": {(1, 1): ["a", "b"]}}, ValueError, "one entry for each ball"),
        ({"text": ["a"]}, TypeError, "dictionary"),
        ({"axes": "yes"}, TypeError, "True or False"),
    ],
)
def test_bad_options_are_named(options, error, cause):
    with pytest.raises(error, match=cause):
        M.picture(**options).tikz()


def crystal(queues, indices):
    vertices = list(queues)
    place = {B: v for v, B in enumerate(vertices)}
    return [B._diagram() for B in vertices], [(place[B], place[B.f(i)], i) for B in vertices for i in indices if B.f(i)]


@pytest.mark.parametrize(
    "queues, indices, count",
    [
        (MultilineQueues([2, 1], 3), [1, 2], 2),
        (MultilineQueues([2, 1], 3), [0, 1, 2], 1),
        (TypeCMultilineQueues([2], 2), [1, 2], 3),
        (TypeCMultilineQueues([2], 2), [0, 1, 2], 1),
    ],
)
def test_crystal_components_stand_side_by_side(queues, indices, count):
    diagrams, edges = crystal(queues, indices)
    components = layers.arrange(len(diagrams), edges, diagrams[0].n - 1)
    assert len(components) == count and all(len(set(places.values())) == len(places) for places in components)
    layer = {v: depth for places in components for v, (_, depth) in places.items()}
    assert all(layer[b] == layer[a] + 1 if i else layer[b] < layer[a] for a, b, i in edges)
    scene = figures.crystal_scene(diagrams, edges, layout.style())
    xs = iter(item.x for item in scene.items if isinstance(item, scenes.Panel))
    spans = [[next(xs) for _ in places] for places in sorted(components, key=len, reverse=True)]
    assert all(max(left) < min(right) for left, right in zip(spans, spans[1:]))


def test_many_components_wrap():
    scene = figures.crystal_scene(*crystal(MultilineQueues([3], 4), []), layout.style())
    corners = {(item.x, item.y) for item in scene.items if isinstance(item, scenes.Panel)}
    assert len(corners) == 64 and scene.width < 2 * scene.height
