"""The methods that show a queue."""

from typing import Any

from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from .._options import refuse_above
from ..bijections import _pairing, _rows
from ..display import _figures, _layout, _text
from ..display._picture import Picture, Visible
from ._conversions import ConversionMethods

# Past this many cells and balls, automatic display gives a summary.
LARGEST_SHOWN = 2500


class Drawable(Visible):
    """Pictures of anything that has rows, a width and a labelling."""

    _rows: Any
    _n: int

    def _diagram(self) -> _layout.Diagram:
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def _extent(self) -> int:
        return len(self._rows) * max(1, self._n) + sum(map(len, self._rows))

    def _is_shown(self) -> bool:
        return self._extent() <= LARGEST_SHOWN

    def _refuse_picture(self, copies: int = 1) -> None:
        advice = "Draw a smaller queue, or plot its projection with TASEP.plot_state"
        refuse_above("max_picture", copies * max(self._n, self._extent()), "cells and balls", advice)

    def _lines(self, labels: bool | None, unicode: bool) -> list[str]:
        if not self._is_shown():
            return [self._summary()]
        return _text.lines(self._diagram(), _layout.style(labels).labels, unicode)

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(self._lines(None, False))

    def _unicode_art_(self) -> UnicodeArt:
        return UnicodeArt(self._lines(None, True))

    def pp(self, labels: bool | None = None) -> None:
        """
        Print the labelled balls, with row 1 at the bottom. Anti-particles stand in square brackets.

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
        """
        print("\n".join(self._lines(labels, False)))

    def picture(self, labels: bool | None = None, strands: bool | None = None, colors: bool | None = None) -> Picture:
        """
        Return the :class:`~sage_mlq.Picture` of balls and strands that a notebook and ``latex`` show.

        Each switch defaults to its value in ``MultilineQueues.options``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: M = MultilineQueue("1 2 | 3")
            sage: "stealth" in latex(M), "stealth" in latex(M.picture(strands=False))
            (True, False)
        """
        self._refuse_picture()
        scene = _layout.queue_scene(self._diagram(), _layout.style(labels, strands, colors))
        return Picture._of(scene, repr(self))

    def plot(
        self, labels: bool | None = None, strands: bool | None = None, colors: bool | None = None, **kwds: Any
    ) -> Any:
        """
        Return the :meth:`picture` as a Sage ``Graphics``. Other keywords are options of its ``show``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").plot(colors=False).save(tmp_filename(ext=".pdf"))
        """
        return self.picture(labels, strands, colors).plot(**kwds)

    def _picture(self) -> Picture:
        return self.picture()

    def _mathjax(self) -> str:
        return _text.mathjax(self._diagram(), _layout.style().labels) if self._is_shown() else super()._mathjax()


class DrawingMethods(Drawable, ConversionMethods):
    _summary = ConversionMethods._summary

    def _diagram(self) -> _layout.Diagram:
        if self._bosonic and not _rows.is_sorted(self._rows):
            return self._bare_diagram()
        return _layout.Diagram(self._rows, self._n, self._kind, self._labelling())

    def _bare_diagram(self) -> _layout.Diagram:
        return _layout.Diagram(self._rows, self._n, self._kind, None)

    def _balls_diagram(self) -> _layout.Diagram:
        """Draw as a straight queue if the row sizes allow, and else as bare balls."""
        if not _rows.is_sorted(self._rows):
            return self._bare_diagram()
        return _layout.Diagram(self._rows, self._n, self._kind, _pairing.label_balls(self._rows, self._kind))

    def collapse_picture(
        self,
        order: str = "bottom_to_top",
        labels: bool | None = None,
        strands: bool | None = None,
        colors: bool | None = None,
    ) -> Picture:
        """
        Draw each of :meth:`collapse_steps` with its recording tableau. Balls still to collapse are hollow.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 | 2").collapse_picture()
            Picture of the collapse of MultilineQueue([[1], [2]], n=2)
        """
        self._refuse_picture(len(self._rows) + 1)
        panels = []
        for done, (queue, tableau) in enumerate(self.collapse_steps(order)):
            settled = _pairing.label_balls(queue._rows[:done], self._kind)
            panels.append((_layout.Diagram(queue._rows, self._n, self._kind, settled), tuple(tableau)))
        scene = _figures.collapse_scene(panels, _layout.style(labels, strands, colors))
        return Picture._of(scene, f"the collapse of {self!r}")

    def rsk_picture(
        self, labels: bool | None = None, strands: bool | None = None, colors: bool | None = None
    ) -> Picture:
        """
        Draw the square of this queue, its collapses to the left and down, and its double collapse.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 | 2").rsk_picture()
            Picture of RSK on MultilineQueue([[1], [2]], n=2)
        """
        self._refuse_picture(4)
        left = self.collapse_left()
        corners = [queue._balls_diagram() for queue in (self, left, self.collapse_down(), left.collapse_down())]
        scene = _figures.square_scene(corners, _layout.style(labels, strands, colors))
        return Picture._of(scene, f"RSK on {self!r}")
