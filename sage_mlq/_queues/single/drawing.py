"""The methods that show a queue."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, SupportsFloat

from sage.plot.graphics import Graphics
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from ..._core.options import refuse_above
from ..._core.types import PartsLike
from ..pictures import figures, hooks, layout, plain_text
from ..pictures.picture import Picture
from ..pictures.reading import read_notes, read_scale
from ..rows import ferrari_martin, row_maps
from .base import QueueBase
from .statistics import labelling_of

if TYPE_CHECKING:
    from .classes import Queue, UniformQueue


# Past this many cells and balls, automatic display gives a summary.
LARGEST_SHOWN = 2500
LONGEST_REPR = 1000


def extent(self: Drawn) -> int:
    return len(self._rows) * max(1, self._n) + sum(map(len, self._rows))


def _refuse_picture(self: Drawn, copies: int = 1) -> None:
    advice = "Draw a smaller queue, or plot its projection with TASEP.plot_state"
    refuse_above("max_picture", copies * max(self._n, extent(self)), "cells and balls", advice)


def _lines(self: Drawn, labels: bool | None, unicode: bool) -> list[str]:
    if not self._is_shown():
        return [self._summary()]
    return plain_text.lines(self._diagram(), layout.style(labels).labels, unicode)


def pp(self: Drawn, labels: bool | None = None) -> None:
    """
    Print the labelled balls, with row 1 at the bottom. Anti-particles stand in square brackets.

    INPUT:

    - ``labels`` -- whether to print the labels (default: as in ``MultilineQueues.options``)

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue, TwistedMultilineQueue
        sage: MultilineQueue("1 2 4 | 3").pp()
        . . 2 .
        1 1 . 2
        sage: TwistedMultilineQueue("2 | 1 3").pp()
        (2) [1] (2)
        [0] (2) [1]
        sage: BosonicMultilineQueue("1 1 3 | 2").pp()
         .  2 .
        2,1 . 1

    .. SEEALSO:: :meth:`picture`, :meth:`plot`
    """
    print("\n".join(_lines(self, labels, False)))


def picture(
    self: Drawn,
    labels: bool | None = None,
    strands: bool | None = None,
    colors: bool | None = None,
    scale: SupportsFloat = 1,
    highlight: Iterable[PartsLike] | None = None,
    axes: bool = False,
    text: Mapping[tuple[int, int], object] | None = None,
) -> Picture:
    r"""
    Return the :class:`~sage_mlq.Picture` of balls and strands that a notebook and ``latex`` show.

    A site is a pair (row, column), with row 1 at the bottom. It need not hold a ball. In type C, a site is a pair
    (layer, column), and row `r` has the layers `2r - 1` and `2r`.

    INPUT:

    - ``labels``, ``strands``, ``colors`` -- whether to show each of these (default: as in ``MultilineQueues.options``)
    - ``scale`` -- a positive real number by which the whole figure is scaled (default: 1)
    - ``highlight`` -- a collection of sites, each of which is shaded and framed (default: none)
    - ``axes`` -- whether to number the rows and the columns (default: ``False``)
    - ``text`` -- a dictionary from sites to what is written there in place of the labels (default: none). A value is
      a string, which may have mathematics between dollar signs, or any other object. A list has one entry for each
      ball of its site, from left to right, and ``None`` keeps a label.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: M = MultilineQueue("1 2 | 3")
        sage: "stealth" in latex(M), "stealth" in latex(M.picture(strands=False))
        (True, False)
        sage: figure = M.picture(scale=3/2, highlight=[(2, 3)], axes=True, text={(2, 3): "$x_1$"})
        sage: print(figure.tikz())
        \begin{tikzpicture}...
        \draw[highlight] (3,2) [box];
        ...
        \draw[label 2, ball] (3,2) circle node[entry] {...x_1...};
        ...
        sage: ">u<" in BosonicMultilineQueue("1 1 | 2").picture(text={(1, 1): ["u", None]}).svg()
        True
        sage: M.picture(highlight=[(3, 1)])
        Traceback (most recent call last):
        ...
        ValueError: the site (3, 1) in highlight is outside the queue, whose rows go from 1 to 2

    .. SEEALSO:: :meth:`pp`, :meth:`plot`
    """
    _refuse_picture(self)
    shown = self._diagram()
    notes = read_notes(shown, highlight, axes, text)
    scene = figures.diagram_scene(shown, layout.style(labels, strands, colors), notes)
    return Picture._of(scene, repr(self), read_scale(scale))


def plot(
    self: Drawn, labels: bool | None = None, strands: bool | None = None, colors: bool | None = None, **kwds: Any
) -> Graphics:
    """
    Return the :meth:`picture` as a Sage ``Graphics``. It takes the same options, and those of ``show``.

    Here ``axes=True`` numbers the rows and the columns. For Sage's own axes, use ``picture().plot(axes=True)``.

    INPUT:

    - ``labels``, ``strands``, ``colors`` -- whether to show each of these (default: as in ``MultilineQueues.options``)
    - ``scale``, ``highlight``, ``axes``, ``text`` -- as in :meth:`picture`. A ``scale`` in one of Sage's own forms,
      such as ``'linear'``, goes to ``show``.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 2 | 3")
        sage: M.plot(colors=False).save(tmp_filename(ext=".pdf"))
        sage: M.plot(scale=2, highlight=M.strands()[0], axes=True, text={(1, 3): 1/2})
        Graphics object consisting of 24 graphics primitives

    .. SEEALSO:: :meth:`pp`, :meth:`picture`
    """
    is_sages_scale = isinstance(kwds.get("scale"), (str, tuple, list))
    names = ["highlight", "axes", "text"] + ["scale"] * (not is_sages_scale)
    options = {name: value for name in names if (value := kwds.pop(name, None)) is not None}
    return picture(self, labels, strands, colors, **options).plot(**kwds)


class Drawn(hooks.Visible, QueueBase):
    """The ways to show a queue, from its diagram and two kinds of text."""

    pp = pp
    picture = picture
    plot = plot
    _picture = picture

    _diagram: Callable[..., layout.Diagram]
    _summary: Callable[..., str]
    _as_call: Callable[..., str]  # the call that makes this queue

    def _repr_(self) -> str:
        is_huge = max(len(self._rows), sum(map(len, self._rows))) > LONGEST_REPR
        return self._summary() if is_huge else self._as_call()

    def _is_shown(self) -> bool:
        return extent(self) <= LARGEST_SHOWN

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(_lines(self, None, False))

    def _unicode_art_(self) -> UnicodeArt:
        return UnicodeArt(_lines(self, None, True))

    def _mathjax(self) -> str:
        return plain_text.mathjax(self._diagram(), layout.style().labels) if self._is_shown() else hooks.as_text(self)


def diagram(self: Queue) -> layout.Diagram:
    if not self._kind.fermionic and not row_maps.is_sorted(self._rows):
        return bare_diagram(self)
    return layout.Diagram(self._rows, self._n, self._kind, labelling_of(self))


def bare_diagram(self: Queue) -> layout.Diagram:
    return layout.Diagram(self._rows, self._n, self._kind, None)


def _balls_diagram(self: Queue) -> layout.Diagram:
    """Draw as a straight queue if the row sizes allow, and else as bare balls."""
    if not row_maps.is_sorted(self._rows):
        return bare_diagram(self)
    return layout.Diagram(self._rows, self._n, self._kind, ferrari_martin.label_balls(self._rows, self._kind))


def collapse_picture(
    self: Queue,
    order: str = "bottom_to_top",
    labels: bool | None = None,
    strands: bool | None = None,
    colors: bool | None = None,
    scale: SupportsFloat = 1,
) -> Picture:
    """
    Draw each of :meth:`collapse_steps` with its recording tableau. Balls still to collapse are hollow.

    INPUT:

    - ``order`` -- ``'bottom_to_top'`` (default) or ``'top_to_bottom'``, the order in which the rows are collapsed
    - ``labels``, ``strands``, ``colors`` -- whether to show each of these (default: as in ``MultilineQueues.options``)
    - ``scale`` -- a positive real number by which the whole figure is scaled (default: 1)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 | 2").collapse_picture()
        Picture of the collapse of MultilineQueue([[1], [2]], n=2)

    .. SEEALSO:: :meth:`collapse`, :meth:`collapse_steps`, :meth:`twisted_collapse`
    """
    _refuse_picture(self, len(self._rows) + 1)
    panels = []
    for done, (queue, tableau) in enumerate(self.collapse_steps(order)):
        settled = ferrari_martin.label_balls(queue._rows[:done], self._kind)
        panels.append((layout.Diagram(queue._rows, self._n, self._kind, settled), tuple(tableau)))
    captions = [f"step {k}" for k in range(1, len(panels))]
    scene = figures.collapse_scene(panels, captions, layout.style(labels, strands, colors))
    return Picture._of(scene, f"the collapse of {self!r}", read_scale(scale))


def twisted_collapse_picture(
    self: Queue,
    permutation: PartsLike | None = None,
    labels: bool | None = None,
    strands: bool | None = None,
    colors: bool | None = None,
    scale: SupportsFloat = 1,
) -> Picture:
    """
    Draw this queue and each of its :meth:`twisted_collapse_steps`, under the name of the step.

    INPUT:

    - ``permutation`` -- the permutation that sends `i` to the place of the `i`-th largest row, as a list or a
      ``Permutation`` (default: the shortest one that fits the row sizes)
    - ``labels``, ``strands``, ``colors`` -- whether to show each of these (default: as in ``MultilineQueues.options``)
    - ``scale`` -- a positive real number by which the whole figure is scaled (default: 1)

    EXAMPLES::

        sage: from sage_mlq import TwistedMultilineQueue
        sage: TwistedMultilineQueue("1 | 2 3").twisted_collapse_picture()
        Picture of the twisted collapse of TwistedMultilineQueue([[1], [2, 3]], n=3)

    .. SEEALSO:: :meth:`twisted_collapse_steps`, :meth:`twisted_collapse`
    """
    _refuse_picture(self, 1 + len(self._rows) ** 2 // 2)
    steps = self.twisted_collapse_steps(permutation)
    panels = [(diagram(queue), ()) for queue in (self, *(after for _, _, after in steps))]
    captions = [f"{operator} {i}" for i, operator, _ in steps]
    scene = figures.collapse_scene(panels, captions, layout.style(labels, strands, colors))
    return Picture._of(scene, f"the twisted collapse of {self!r}", read_scale(scale))


def rsk_picture(
    self: UniformQueue,
    labels: bool | None = None,
    strands: bool | None = None,
    colors: bool | None = None,
    scale: SupportsFloat = 1,
) -> Picture:
    """
    Draw the square of this queue, its collapses to the left and down, and its double collapse.

    INPUT:

    - ``labels``, ``strands``, ``colors`` -- whether to show each of these (default: as in ``MultilineQueues.options``)
    - ``scale`` -- a positive real number by which the whole figure is scaled (default: 1)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 | 2").rsk_picture()
        Picture of RSK on MultilineQueue([[1], [2]], n=2)

    .. SEEALSO:: :meth:`rsk`, :meth:`rotate`
    """
    _refuse_picture(self, 4)
    left = self.collapse_left()
    corners = [_balls_diagram(queue) for queue in (self, left, self.collapse_down(), left.collapse_down())]
    scene = figures.square_scene(corners, layout.style(labels, strands, colors))
    return Picture._of(scene, f"RSK on {self!r}", read_scale(scale))
