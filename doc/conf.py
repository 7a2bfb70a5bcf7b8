"""Sphinx settings. The pictures of the manual are drawn here, by the package."""

import doctest
import re
import sys
from pathlib import Path

import sage.all
from sage.all import QQ, Graphics, line, set_random_seed
from sage.repl.preparse import preparse

import sage_mlq
from sage_mlq import (
    TASEP,
    BosonicMultilineQueue,
    InfiniteASEP,
    InfiniteTAZRP,
    MultilineQueue,
    MultilineQueues,
    OpenTASEP,
    PairedMultilineQueue,
    SuperMultilineQueue,
    TwistedMultilineQueue,
    TypeCMultilineQueue,
)

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "sage-mlq"
release = sage_mlq.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.autosummary", "mathml"]
html_math_renderer = "mathml"
default_role = "math"
highlight_language = "python"
html_theme = "furo"
html_show_copyright = False
exclude_patterns = ["_build"]
autodoc_typehints = "none"
autosummary_generate = False
toc_object_entries_show_parents = "hide"
html_static_path = ["_static"]
html_css_files = ["manual.css"]

PICTURES = {
    "queue": MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").picture(),
    "twisted": TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").picture(),
    "bosonic": BosonicMultilineQueue("1 2 3 3 4 4 | 2 3 3 | 1 4").picture(),
    "paired": PairedMultilineQueue([[2, 1, 4], [4, 3], [2]]).picture(),
    "collapse": MultilineQueue("1 3 4 | 1 4 5 | 2 5 | 1 3 | 4").collapse_picture(),
    "projection": MultilineQueue("1 3 4 | 1 3 | 4").picture(),
    "key_collapse": MultilineQueue("1 3 4 | 1 3 | 4").collapse_picture(),
    "super": SuperMultilineQueue("1 2 2 | 2 3 | 2", bosonic_columns=[2]).picture(),
    "rsk": TwistedMultilineQueue("2 3 5 | 1 4 5 6 | 2 5 | 4 | 1 3 4").rsk_picture(),
    "twisted_collapse": TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").twisted_collapse_picture(),
    "type_c": TypeCMultilineQueue([[2, -2], [-1]], 3).picture(),
    "counterexample": MultilineQueue("1 2 | 1 3 | 2 3").picture(
        scale=1.5, highlight=[(3, 3), (2, 3)], axes=True, text={(3, 3): "+1", (2, 3): "+2"}
    ),
    "unfolded": TypeCMultilineQueue([[2, -2], [-1]], 3).unfold().picture(),
}

PHASES = [
    ("low density", "1/5", "1/2", "#0072B2"),
    ("high density", "1/2", "1/5", "#D55E00"),
    ("maximal current", "1", "1", "#009E73"),
]


def phases(n):
    figure = Graphics()
    for name, alpha, beta, colour in PHASES:
        profile = OpenTASEP([1] * n, n, QQ(alpha), QQ(beta)).densities()[1]
        figure += line(list(enumerate(profile, 1)), color=colour, legend_label=f"{name}: α = {alpha}, β = {beta}")
    figure.set_legend_options(loc=(0.2, 0.56), font_weight="normal")
    figure.axes_labels(["site", "density"])
    figure.axes_labels_size(1)
    return figure


def names_after(page):
    """Run the examples of a page, so that its figures are those that its readers get."""
    names = dict(vars(sage.all))
    text = page.read_text().replace("sage: ", ">>> ").replace("....: ", "... ")
    for example in doctest.DocTestParser().get_examples(text):
        exec(preparse(example.source), names)
    return names


def draw_shocks(source, folder):
    names = names_after(source / "howto" / "shocks.rst")
    names["phase_diagram"].savefig(folder / "phase_diagram.png")
    for name in ("shock", "from_inside", "attraction"):
        names[name].save(str(folder / f"{name}.png"), frame=True, axes=False, axes_labels_size=1)


def draw(app):
    import box_picture

    folder = Path(app.srcdir) / "_pictures"
    folder.mkdir(exist_ok=True)
    for name, picture in PICTURES.items():
        picture.write(folder / f"{name}.svg")
    (folder / "crystal.svg").write_text(MultilineQueues([2, 1], 3).digraph()._repr_svg_())
    demazure = MultilineQueues([2, 1], 3, nonwrapping=True).with_projection_at_most([0, 2, 1])
    (folder / "demazure.svg").write_text(demazure.digraph()._repr_svg_())
    phases(100).save(str(folder / "phases.png"), ymin=0, ymax=1, frame=True, axes=False)
    draw_shocks(Path(app.srcdir), folder)
    set_random_seed(0)
    TASEP([3, 2, 1], 4).plot().save(str(folder / "law.png"))
    TASEP(range(20), 20).plot_correlations(1, 3, connected=True).save(str(folder / "correlations.png"))
    TASEP([3] * 2000 + [2] * 2000 + [1] * 3000, 10**4).plot_state().save(str(folder / "sample.png"))
    InfiniteASEP(dict.fromkeys(range(1, 4), QQ("1/5"))).queue_picture(20).write(folder / "window.svg")
    InfiniteASEP(dict.fromkeys(range(400), QQ("1/400"))).plot_state(1000).save(str(folder / "convoys.png"))
    bosonic = InfiniteTAZRP(dict.fromkeys(range(1, 4), QQ("1/5")), QQ("1/4"))
    bosonic.queue_picture(12).write(folder / "bosonic_window.svg")
    (folder / "boxes.svg").write_text(box_picture.svg(), encoding="utf-8")


def join_names(app, what, name, value, options, lines):
    """Sphinx makes a dash of the two hyphens in Hall--Littlewood everywhere but in its summary tables."""
    lines[:] = [re.sub(r"(?<=[a-z])--(?=[A-Z])", "–", line) for line in lines]


def setup(app):
    app.connect("autodoc-process-docstring", join_names)
    app.connect("builder-inited", draw)
