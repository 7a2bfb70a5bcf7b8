"""The table that ``verify`` returns."""

from collections.abc import Iterable
from html import escape

from sage.repl.rich_output.display_manager import DisplayManager
from sage.repl.rich_output.output_basic import OutputBase
from sage.structure.sage_object import SageObject

from .._queues.pictures.hooks import in_notebook

# The identity, its judge, the number of cases, and None or the first mismatch as (input, ours, theirs).
Line = tuple[str, str, int, tuple[str, str, str] | None]

HEADINGS = ("identity", "judge in Sage", "cases", "result")


class VerificationReport(SageObject):
    """
    The outcome of :func:`verify`. It is true if every identity holds, and shows as a table.

    INPUT:

    - ``degree`` -- the largest size of a partition that was checked
    - ``rows`` -- one tuple for each identity, as from :meth:`rows`

    EXAMPLES::

        sage: from sage_mlq import VerificationReport
        sage: report = VerificationReport(2, [("a claim", "schur()", 4, ("[2]", "q", "1"))]); report
        identity  judge in Sage  cases  result
        --------  -------------  -----  ------
        a claim   schur()            4  FAILS
        <BLANKLINE>
        a claim: the smallest failing input is [2]
          sage_mlq: q
          judge:    1
        <BLANKLINE>
        1 of 1 identities FAIL up to degree 2.
        sage: bool(report)
        False

    .. SEEALSO:: :func:`verify`
    """

    def __init__(self, degree: int, rows: Iterable[Line]) -> None:
        self._degree = int(degree)
        self._rows = tuple((name, judge, int(cases), mismatch) for name, judge, cases, mismatch in rows)

    def __reduce__(self) -> tuple[object, ...]:
        return VerificationReport, (self._degree, self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, VerificationReport) and (self._degree, self._rows) == (
            other._degree,
            other._rows,
        )

    def __hash__(self) -> int:
        return hash((self._degree, self._rows))

    def __bool__(self) -> bool:
        return not self.failures()

    def rows(self) -> tuple[Line, ...]:
        """
        Return (identity, judge, number of cases, mismatch) for each identity.

        The mismatch is ``None``, or as text the smallest failing input, our value and the judge's.

        EXAMPLES::

            sage: from sage_mlq import verify
            sage: verify(1, quiet=True).rows()[0]
            ("q-Whittaker, 'maj'", 'macdonald(t=0).P()', 4, None)
        """
        return self._rows

    def failures(self) -> tuple[Line, ...]:
        """
        Return the :meth:`rows` that have a mismatch.

        EXAMPLES::

            sage: from sage_mlq import verify
            sage: verify(1, quiet=True).failures()
            ()
        """
        return tuple(row for row in self._rows if row[3] is not None)

    def _cells(self) -> list[tuple[str, ...]]:
        return [
            (name, judge, str(cases), "FAILS" if mismatch else "holds") for name, judge, cases, mismatch in self._rows
        ]

    def _notes(self) -> list[str]:
        notes = [
            f"{name}: the smallest failing input is {mismatch[0]}\n  sage_mlq: {mismatch[1]}\n  judge:    {mismatch[2]}"
            for name, _, _, mismatch in self._rows
            if mismatch
        ]
        count = len(self._rows)
        verdict = f"{len(notes)} of {count} identities FAIL" if notes else f"All {count} identities hold"
        return [*notes, f"{verdict} up to degree {self._degree}."]

    def _repr_(self) -> str:
        widths = [max(map(len, column)) for column in zip(HEADINGS, *self._cells())]
        table = [HEADINGS, tuple("-" * width for width in widths), *self._cells()]
        lines = [f"{a:{widths[0]}}  {b:{widths[1]}}  {c:>{widths[2]}}  {d}" for a, b, c, d in table]
        return "\n\n".join(["\n".join(lines), *self._notes()])

    def _repr_html_(self) -> str:
        def row(tag: str, cells: tuple[str, ...]) -> str:
            sides = ("left", "left", "right", "left")
            return (
                "<tr>"
                + "".join(f'<{tag} style="text-align:{s}">{escape(c)}</{tag}>' for c, s in zip(cells, sides))
                + "</tr>"
            )

        body = "".join(row("td", cells) for cells in self._cells())
        notes = "".join(f"<pre>{escape(note)}</pre>" for note in self._notes())
        return f"<table><thead>{row('th', HEADINGS)}</thead><tbody>{body}</tbody></table>{notes}"

    def _rich_repr_(self, display_manager: DisplayManager, **kwds: object) -> OutputBase | None:
        html = display_manager.types.OutputHtml
        return html(self._repr_html_()) if in_notebook(display_manager, html) else None
