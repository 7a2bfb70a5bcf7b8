r"""
Text that TeX and matplotlib can both set.

In markup, mathematics stands between dollar signs, ``\$`` is a dollar sign, and all else means itself.
"""

import re
import unicodedata
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from sage.misc.latex import LatexExpr, latex

from . import tex

if TYPE_CHECKING:
    from matplotlib.path import Path

LONGEST_TEXT = 60
LONGEST_MARKUP = 300

# As in "$5 and $6", a dollar sign with a space on its inner side, or a closing one before a digit, is only a sign.
_FORMULA = re.compile(r"(?<!\\)\$(?=\S)([^$]*[^\s$\\])\$(?!\d)")


class Wording(NamedTuple):
    text: str
    is_markup: bool = False


def _one_line(text: str) -> str:
    """XML forbids most control characters."""
    return " ".join("".join(" " if unicodedata.category(c)[0] == "C" else c for c in text).split())


def _plain(text: str) -> Wording:
    text = _one_line(text)
    return Wording(text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "...")


def _pieces(text: str) -> list[str]:
    """Return plain text and formulas in turn."""
    return [piece if k % 2 else piece.replace(r"\$", "$") for k, piece in enumerate(_FORMULA.split(text))]


def _marked_up(pieces: list[str]) -> Wording | None:
    """Return ``None`` if TeX or matplotlib would fail."""
    pieces = [tex.standard(piece) if k % 2 else piece.replace("$", r"\$") for k, piece in enumerate(pieces)]
    text = "$".join(pieces)
    if len(text) > LONGEST_MARKUP or not all(map(tex.is_safe, pieces[1::2])):
        return None
    try:
        is_blank = not len(outline(text))
    except (ValueError, RecursionError):
        return None
    return Wording("") if is_blank else Wording(text, True)


def wording(value: object) -> Wording:
    """Return what to write for any object: its mathematics if that can be set, and else its characters."""
    text = str(value)
    if isinstance(value, LatexExpr) and "$" not in text:
        pieces = ["", _one_line(text), ""]
    elif isinstance(value, str):
        pieces = _pieces(_one_line(text))
    elif hasattr(type(value), "_latex_") and not text.isdigit():
        pieces = ["", _one_line(str(latex(value))), ""]
    else:
        pieces = [text]
    return _plain(pieces[0]) if len(pieces) == 1 else _marked_up(pieces) or _plain(text)


def as_tex(text: str, is_markup: bool) -> str:
    pieces = _pieces(text) if is_markup else [text]
    return "".join(f"${piece}$" if k % 2 else tex.escaped(piece) for k, piece in enumerate(pieces))


@lru_cache(maxsize=1000)
def outline(text: str) -> "Path":
    """Return the curves of some markup in a font of size 1, with their centre at the origin."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.path import Path
    from matplotlib.textpath import text_to_path
    from matplotlib.transforms import Affine2D

    font = FontProperties(family="DejaVu Sans", math_fontfamily="cm")
    vertices, codes = text_to_path.get_text_path(font, text, ismath=True)
    if not len(vertices):
        return Path.make_compound_path()
    path = Path(vertices, codes)
    (x0, y0), (x1, y1) = path.get_extents().get_points()
    return path.transformed(Affine2D().translate(-(x0 + x1) / 2, -(y0 + y1) / 2).scale(1 / text_to_path.FONT_SCALE))


def diagonal(words: Wording) -> float:
    """Return about the diagonal of the box that the words fill in a font of size 1."""
    if words.is_markup:
        width, height = outline(words.text).get_extents().size
    else:
        wide = sum(c in "MWmw%@" or unicodedata.east_asian_width(c) in "WF" for c in words.text)
        width, height = 0.62 * len(words.text) + 0.35 * wide, 0.75
    return float(width**2 + height**2) ** 0.5
