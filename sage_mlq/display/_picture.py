"""How a picture reaches a notebook, LaTeX or a file."""

import sys
from pathlib import Path
from types import FrameType
from typing import Any

from sage.misc.latex import latex, str_function
from sage.structure.sage_object import SageObject

from .._input import choice
from . import _render, _scene

FORMATS = (".svg", ".tex", ".pdf", ".png")


def _for_mathjax() -> bool:
    """Sage asks for ``_latex_`` in the same way for TeX and for MathJax, which cannot run TikZ."""
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if frame.f_globals.get("__name__") == "sage.misc.html":
            return True
        frame = frame.f_back
    return False


def in_notebook(display_manager: Any, output: Any) -> bool:
    """Whether to send this kind of output. A terminal would open a viewer, and doctests claim to take all."""
    return (
        display_manager.preferences.text in (None, "latex")
        and not display_manager.is_in_terminal()
        and type(display_manager._backend).__name__ != "BackendDoctest"
        and output in display_manager.supported_output()
    )


class Visible:
    """The display hooks of Sage and of Jupyter, for anything that has a picture."""

    def _picture(self) -> "Picture":
        raise NotImplementedError

    def _is_shown(self) -> bool:
        return True

    def _mathjax(self) -> str:
        return str_function(repr(self))

    def _latex_(self) -> str:
        if _for_mathjax():
            return self._mathjax()
        if not self._is_shown():
            return Visible._mathjax(self)
        latex.add_to_preamble("\\usepackage{tikz}\n")
        return self._picture().tikz()

    def _repr_svg_(self) -> str | None:
        return self._picture().svg() if self._is_shown() else None

    def _rich_repr_(self, display_manager: Any, **kwds: Any) -> Any:
        types = display_manager.types
        if not self._is_shown():
            return types.OutputPlainText(repr(self))
        if display_manager.preferences.graphics != "disable" and in_notebook(display_manager, types.OutputImageSvg):
            output = types.OutputImageSvg(self._picture().svg().encode())
            # Sage hands Jupyter these as bytes, which get encoded in base 64 and show as a broken image.
            output.svg.get = output.svg.get().decode
            return output
        return None


class Picture(Visible, SageObject):
    r"""
    A drawing, which shows itself in a notebook and which ``latex`` and ``view`` turn into TikZ.

    Get one from ``picture``, ``collapse_picture`` or ``rsk_picture`` of a queue. The constructor serves pickles.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: picture = MultilineQueue("1 2 | 3").picture(); picture
        Picture of MultilineQueue([[1, 2], [3]], n=3)
        sage: latex(picture)
        \begin{tikzpicture}...
        \end{tikzpicture}
    """

    def __init__(self, data: tuple[Any, ...], subject: str) -> None:
        self._scene, self._subject = _scene.from_data(*data), subject

    @classmethod
    def _of(cls, scene: _scene.Scene, subject: str) -> "Picture":
        return cls(_scene.to_data(scene), subject)

    def __reduce__(self) -> tuple[Any, ...]:
        return Picture, (_scene.to_data(self._scene), self._subject)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Picture) and self._scene == other._scene

    def __hash__(self) -> int:
        return hash(self._scene)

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
        """
        return _render.svg(self._scene, self._subject)

    def tikz(self) -> str:
        """
        Return a ``tikzpicture``, which needs the package ``tikz`` and nothing else.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").picture().tikz().count("circle")
            3
        """
        return _render.tikz(self._scene)

    def plot(self, **kwds: Any) -> Any:
        """
        Return the picture as a Sage ``Graphics``. The keywords are options of its ``show``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").picture().plot(figsize=3)
            Graphics object consisting of 16 graphics primitives
        """
        return _render.graphics(self._scene, **kwds)

    def write(self, path: Any) -> None:
        """
        Write the picture to a file ending in ``.svg``, ``.pdf``, ``.png`` or ``.tex``.

        A ``.tex`` file is a whole document, which ``pdflatex`` turns into one page of the size of the picture.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: path = tmp_filename(ext=".tex")
            sage: MultilineQueue("1 2 | 3").picture().write(path)
            sage: open(path).readline().strip()
            '\\documentclass{article}'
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
