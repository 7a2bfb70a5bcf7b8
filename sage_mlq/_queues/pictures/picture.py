"""A finished drawing, and how it reaches a file."""

from pathlib import Path
from typing import Any

from sage.plot.graphics import Graphics
from sage.structure.sage_object import SageObject

from ..._core.input.checks import choice
from ..._core.types import PathName
from . import hooks, render, scenes, tikz

FORMATS = (".svg", ".tex", ".pdf", ".png")


class Picture(hooks.Visible, SageObject):
    r"""
    A drawing, which shows itself in a notebook and which ``latex`` and ``view`` turn into TikZ.

    Get one from ``picture``, ``collapse_picture`` or ``rsk_picture`` of a queue.

    INPUT:

    - ``data``, ``subject`` -- the shapes and the title, as a pickle holds them; the constructor serves only pickles

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: picture = MultilineQueue("1 2 | 3").picture(); picture
        Picture of MultilineQueue([[1, 2], [3]], n=3)
        sage: latex(picture)
        \begin{tikzpicture}...
        \end{tikzpicture}

    .. SEEALSO:: :meth:`MultilineQueue.picture`, :meth:`MultilineQueue.collapse_picture`
    """

    def __init__(self, data: tuple[Any, ...], subject: str) -> None:
        self._scene = scenes.from_data(*data)
        self._subject = subject

    @classmethod
    def _of(cls, scene: scenes.Scene, subject: str, scale: float = 1) -> "Picture":
        return cls(scenes.to_data(scene._replace(scale=scale)), subject)

    def __reduce__(self) -> tuple[object, ...]:
        return Picture, (scenes.to_data(self._scene), self._subject)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Picture) and self._drawn() == other._drawn()

    def __hash__(self) -> int:
        return hash(self._drawn())

    def _drawn(self) -> str:
        """Coordinates are floats whose last bits depend on the order of a sum. They count as far as they are drawn."""
        return render.svg(self._scene, "")

    def _repr_(self) -> str:
        return f"Picture of {self._subject}"

    def _picture(self) -> "Picture":
        return self

    def svg(self) -> str:
        """
        Return the picture as an SVG document.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").picture().svg().count("<circle")
            3

        .. SEEALSO:: :meth:`write`, :meth:`tikz`
        """
        return render.svg(self._scene, self._subject)

    def tikz(self) -> str:
        r"""
        Return a ``tikzpicture``, which needs the package ``tikz`` and nothing else.

        Its styles have names and are defined at its top. A ball has the coordinates (column, row).

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").picture().tikz().count("circle")
            3
            sage: print(MultilineQueue("1 2 | 3").picture().tikz())
            \begin{tikzpicture}...
              ball/.style={...},
            ...
            \draw[label 2, ball] (3,2) circle node[entry] {2};
            \end{tikzpicture}

        .. SEEALSO:: :meth:`write`, :meth:`svg`
        """
        return tikz.tikz(self._scene)

    def plot(self, **kwds: object) -> Graphics:
        """
        Return the picture as a Sage ``Graphics``.

        INPUT:

        - ``kwds`` -- options of Sage's ``show``, such as ``figsize``, which overrides the scale of the picture

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").picture().plot(figsize=3)
            Graphics object consisting of 16 graphics primitives
        """
        return render.graphics(self._scene, **kwds)

    def write(self, path: PathName) -> None:
        r"""
        Write the picture to a file ending in ``.svg``, ``.pdf``, ``.png`` or ``.tex``.

        A ``.tex`` file is a whole document, which ``pdflatex`` turns into one page of the size of the picture.

        INPUT:

        - ``path`` -- the name of the file

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: path = tmp_filename(ext=".tex")
            sage: MultilineQueue("1 2 | 3").picture().write(path)
            sage: open(path).readline().strip()
            '\\documentclass{article}'

        .. SEEALSO:: :meth:`svg`, :meth:`tikz`
        """
        path = Path(path)
        suffix = choice(path.suffix.lower(), "the ending of the file name", FORMATS)
        if suffix in (".svg", ".tex"):
            path.write_text(self.svg() if suffix == ".svg" else _DOCUMENT % self.tikz(), encoding="utf-8")
        else:
            self.plot().save(str(path))


# The class standalone would do this, but is missing from small TeX installations.
_DOCUMENT = r"""\documentclass{article}
\usepackage{tikz}
\begin{document}
\setbox0\hbox{%s}
\pdfpagewidth\dimexpr\wd0+4mm\relax
\pdfpageheight\dimexpr\ht0+\dp0+4mm\relax
\hoffset\dimexpr2mm-1in\relax
\voffset\hoffset
\shipout\box0
\end{document}
"""
