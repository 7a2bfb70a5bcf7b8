"""The pictures, read back from their SVG, and compiled."""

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
from sage.all import Graphics, ascii_art, latex, unicode_art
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
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
)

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
