"""One multiline queue of type C."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element

from ..._core.input import checks
from ..._core.integers import integers
from ..._core.options import refuse_sites
from ..._core.partitions import conjugate
from ..._core.types import PartsLike, Scalar, TableauLike
from ..._kernels.kinds import FERMIONIC, Row, Rows
from ..._kernels.queues import labelling
from ..._sweeps.sums import polynomial_of
from ..pictures.layout import Diagram
from ..rows import ferrari_martin, row_maps, type_c
from ..rows.crystal_maps import tableau_of
from ..rows.energy import Stack
from ..rows.energy import energy as stack_energy
from ..rows.ranking.signed_rows import ordered
from ..single import basics, crystal_operators, drawing
from ..single.classes import MultilineQueue
from ..single.collapses import check_collapse
from ..single.making import make
from . import collapses, crystal, virtual


def _read_row(given: object, r: int, n: int | None) -> tuple[int, ...]:
    row = ordered(
        [checks.integer(letter, f"each letter in row {r}") for letter in checks.items(given, f"row {r}", False)]
    )
    try:
        if 0 in row:
            raise ValueError("its letters must be 1, ..., n or their negatives, not 0")
        if len(set(row)) < len(row):
            raise ValueError("it has a repeated letter")
        largest = max(row, key=abs, default=0)
        if abs(largest) > (checks.MAX_COLUMNS // 2 if n is None else n):
            raise ValueError(f"its letter {largest} is past {'2^61' if n is None else f'n = {n}'}")
        type_c.signs(row)
    except ValueError as error:
        raise ValueError(f"row {r}, {checks.brief(list(row))}, is not allowed: {error}") from None
    return row


def read_sites(n: object) -> int:
    """The unfolded queue has twice as many columns."""
    return checks.integer(n, "the number of sites n", 0, checks.MAX_COLUMNS // 2)


def read_rows(given: object, n: int | None) -> tuple[Rows, int]:
    n = None if n is None else read_sites(n)
    if isinstance(given, TypeCMultilineQueue):
        n = given._n if n is None else n
        given = given._rows
    rows = [_read_row(row, r, n) for r, row in enumerate(checks.items(given, "the rows"), 1)]
    for r in range(1, len(rows)):
        if len(rows[r]) > len(rows[r - 1]):
            raise ValueError(f"row {r + 1} has more letters than row {r}; rows go bottom first, and must not grow")
    last = max((abs(letter) for row in rows for letter in row), default=0)
    return row_maps.without_empty(tuple(rows)), last if n is None else n


class TypeCMultilineQueue(drawing.Drawn, Element, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    A multiline queue of type C, after Mandelshtam and Valencia-Porras: rows of signed letters on a line of `n` sites.

    A row is a set of letters among `\pm 1, \ldots, \pm n` with at most `z` letters from `-z` to `z`, for each `z`. So
    it is an element of the crystal `B^{k,1}` of type `C_n^{(1)}`.

    A row is drawn as two layers of signs. The letter `i` puts `+` in the lower layer at site `i`, and `-i` puts `-` in
    the upper layer. A site with one letter has that sign in both layers. A site with both letters is matched with the
    nearest free site to its left, which gets the opposite signs.

    INPUT:

    - ``rows`` -- the rows from the bottom up, each a collection of letters, and none larger than the one below
    - ``n`` -- the number of sites (default: the last site used)

    REFERENCES: [MVC]_

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueue
        sage: M = TypeCMultilineQueue([[2, -2], [-1]], 3)
        sage: M.pp()
        -2 .  .
        -2 .  .
        +2 -1 .
        -1 +2 .
        sage: M.projection(), M.energy()
        ((-1, 2, 0), 1)
        sage: M.shape(), M.row_sizes(), M.ncols()
        ([2, 1], (2, 1), 3)

    .. SEEALSO:: :class:`TypeCMultilineQueues`, :class:`OpenTASEP`
    """

    rows = basics.rows
    ncols = basics.ncols
    row_sizes = basics.row_sizes
    shape = basics.shape
    row_word = basics.row_word
    row_biword = basics.row_biword
    e = crystal_operators.e
    f = crystal_operators.f
    epsilon = crystal_operators.epsilon
    phi = crystal_operators.phi
    weight = crystal_operators.weight
    classical = crystal_operators.classical
    to_highest_weight = crystal_operators.to_highest_weight
    to_lowest_weight = crystal_operators.to_lowest_weight
    lusztig_involution = crystal_operators.lusztig_involution
    affine_grading = crystal_operators.affine_grading
    to_rigged_configuration = crystal_operators.to_rigged_configuration

    collapse = collapses.collapse
    insert = collapses.insert
    insert_word = collapses.insert_word
    to_tableau = collapses.to_tableau
    _uncollapse = collapses.uncollapse_along
    _test_collapse = check_collapse

    _places = "sites"

    @staticmethod
    def __classcall_private__(
        cls: type[TypeCMultilineQueue], rows: TypeCMultilineQueue | Iterable[PartsLike], n: int | None = None
    ) -> TypeCMultilineQueue:
        from .queues import TypeCMultilineQueues

        plain, sites = read_rows(rows, n)
        return TypeCMultilineQueues(conjugate(row_maps.sizes(plain)), sites)._wrap(plain)

    def _summary(self) -> str:
        letters = sum(map(len, self._rows))
        return f"<TypeCMultilineQueue with {len(self._rows)} rows, {self._n} sites and {letters} letters>"

    def _as_call(self) -> str:
        return f"TypeCMultilineQueue({[list(row) for row in self._rows]}, n={self._n})"

    def __reduce__(self) -> tuple[object, ...]:
        if not self.parent()._is_whole():
            return self.parent(), (self._rows,)
        return TypeCMultilineQueue, (self._rows, self._n)

    def _like(self, rows: Rows) -> TypeCMultilineQueue:
        """Wrap other valid rows on as many sites."""
        return self.parent()._unique(row_maps.sizes(rows), self._n, None, False, False)._wrap(rows)

    def _key(self) -> tuple[object, ...]:
        return "C", self._rows, self._n

    def _letters(self) -> Row:
        """A letter cancels its negative."""
        letters = Counter(chain(*self._rows))
        return tuple(sorted((letters - Counter({-letter: count for letter, count in letters.items()})).elements()))

    def _statistic(self) -> Integer:
        return self.energy()

    def _diagram(self) -> Diagram:
        layers = type_c.unfold(self._rows, self._n)
        return Diagram(layers, 2 * self._n, FERMIONIC, ferrari_martin.label_balls(layers, FERMIONIC), is_folded=True)

    _vertex_diagram = _diagram

    def _rank(self) -> int:
        return self._n

    def _stack(self) -> Stack:
        crystal_operators.require_crystal(self)
        return virtual.stack(self._rows, self._n)

    def _string_lengths(self, i: int) -> tuple[int, ...]:
        return tuple(map(len, crystal.unmatched(self._rows, self._n, crystal_operators.node(self, i))))

    def _moved_rows(self, i: int, count: int) -> Rows | None:
        return crystal.move(self._rows, self._n, crystal_operators.node(self, i), is_raising=count > 0)

    def content(self) -> tuple[Integer, ...]:
        """
        Return, for each site `i`, the number of letters `i` minus the number of letters `-i`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).content()
            (-1, 0, 0)
        """
        refuse_sites(self._n)
        counts = [0] * self._n
        for row in self._rows:
            for letter in row:
                counts[abs(letter) - 1] += 1 if letter > 0 else -1
        return integers(counts)

    def unfold(self) -> MultilineQueue:
        """
        Return the ordinary queue on `2n` columns whose rows are the layers, from the bottom up.

        The sign `+` at site `i` becomes a ball in column `i`, and `-` one in column `2n + 1 - i`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).unfold()
            MultilineQueue([[2, 6], [1, 5], [6], [6]], n=6)

        .. SEEALSO:: :meth:`projection`, :meth:`energy`
        """
        return make(type_c.unfold(self._rows, self._n), 2 * self._n, FERMIONIC, False)

    def labels(self) -> tuple[tuple[Integer, ...], ...]:
        """
        Return the signed label at each site of each layer, from the bottom up, with 0 at an empty site.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).labels()
            ((-1, 2, 0), (2, -1, 0), (-2, 0, 0), (-2, 0, 0))

        .. SEEALSO:: :meth:`projection`, :meth:`unfold`
        """
        refuse_sites(2 * self._n * len(self._rows))
        layers = type_c.unfold(self._rows, self._n)
        labelled = zip(layers, ferrari_martin.ball_labels(layers, FERMIONIC))
        return tuple(integers(type_c.folded(layer, labels, self._n)) for layer, labels in labelled)

    def strands(self) -> tuple[tuple[tuple[Integer, ...], ...], ...]:
        """
        Return the strands of :meth:`unfold`, each as pairs (layer, site) from the top.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).strands()
            (((4, 1), (3, 1), (2, 1), (1, 2)), ((2, 2), (1, 1)))

        .. SEEALSO:: :meth:`labels`
        """
        return tuple(
            tuple((layer, min(column, 2 * self._n + 1 - column)) for layer, column in strand)
            for strand in self.unfold().strands()
        )

    def projection(self) -> tuple[Integer, ...]:
        """
        Return the signed labels of the bottom layer, which are a state of the :class:`~sage_mlq.OpenTASEP`.

        If `p` is the projection of :meth:`unfold`, the entry at site `i` is `(p_i - p_{2n+1-i}) / 2`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).projection()
            (-1, 2, 0)

        .. SEEALSO:: :meth:`unfold`, :meth:`energy`
        """
        return integers(type_c.projection(self._rows, self._n))

    def energy(self) -> Integer:
        """
        Return half the major index of :meth:`unfold`, which is Sage's ``energy_function`` of :meth:`to_crystal`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: M = TypeCMultilineQueue([[2, -2], [-1]], 3)
            sage: M.energy(), M.to_crystal().energy_function()
            (1, 1)

        .. SEEALSO:: :meth:`unfold`, :meth:`projection`
        """
        return Integer(labelling.maj(type_c.unfold(self._rows, self._n), FERMIONIC) // 2)

    energy_function = energy

    def maj(self) -> Integer:
        """
        Return the major index, which is :meth:`energy`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).maj()
            1
        """
        return self.energy()

    def is_nonwrapping(self) -> bool:
        """
        Return whether no pairing of :meth:`unfold` wraps, so that the energy is 0.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[1], [1]]).is_nonwrapping(), TypeCMultilineQueue([[1], [-1]]).is_nonwrapping()
            (True, False)

        .. SEEALSO:: :meth:`collapse`
        """
        return not self.energy()

    def monomial(self, q: Scalar | None = None) -> MPolynomial:
        """
        Return `q^{maj} x^M` as a Laurent polynomial, whose exponents are the :meth:`content`.

        INPUT:

        - ``q`` -- a number or ring element, whose parent holds the coefficients (default: the variable of ``ZZ['q']``)

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).monomial()
            q*x0^-1
        """
        refuse_sites(self._n)
        return polynomial_of({(self._letters(), int(self.energy())): 1}, self.parent()._terms(), q, None, True)

    def to_crystal(self) -> Element:
        """
        Return this queue in Sage's tensor product of Kirillov--Reshetikhin crystals of type C, **top row first**.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue([[2, -2], [-1]], 3).to_crystal()
            [[[-1]], [[2], [-2]]]

        .. SEEALSO:: :meth:`from_crystal`
        """
        crystal_operators.require_crystal(self)
        return crystal.to_crystal(self._rows, self._n)

    @classmethod
    def from_crystal(cls, b: Element) -> TypeCMultilineQueue:
        """
        Return the queue of an element of a tensor product. This undoes :meth:`to_crystal`.

        An element of ``crystals.Tableaux`` gives the queue of :meth:`from_tableau`, in the classical crystal of
        nonwrapping queues.

        INPUT:

        - ``b`` -- an element of a tensor product of crystals `B^{k,1}` of type `C_n^{(1)}`, with the smallest `k`
          first; a rigged configuration of that kind; or an element of ``crystals.Tableaux`` of type `C_n`

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: M = TypeCMultilineQueue([[2, -2], [-1]], 3)
            sage: TypeCMultilineQueue.from_crystal(M.to_crystal()) == M
            True

        .. SEEALSO:: :meth:`to_crystal`
        """
        if (found := tableau_of(b, "C")) is None:
            return TypeCMultilineQueue(*crystal.from_crystal(b))
        queue = cls.from_tableau(*found)
        return queue.parent()._whole(nonwrapping=True)(queue)

    @classmethod
    def from_tableau(cls, T: TableauLike, n: int | None = None) -> TypeCMultilineQueue:
        """
        Return the nonwrapping queue of a tableau of type C. This undoes :meth:`to_tableau`.

        INPUT:

        - ``T`` -- a tableau of Kashiwara and Nakashima, or the list of its rows of signed letters
        - ``n`` -- the number of sites (default: the last site used)

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueue
            sage: TypeCMultilineQueue.from_tableau([[1, 2], [-2]])
            TypeCMultilineQueue([[2, -2], [1]], n=2)

        .. SEEALSO:: :meth:`to_tableau`
        """
        lines = [checks.signed_composition(line, "a row of the tableau") for line in checks.items(T, "the tableau")]
        heights = conjugate(checks.partition(list(map(len, lines)), "the shape of the tableau"))
        columns = tuple(tuple(line[j] for line in lines[:height]) for j, height in enumerate(heights))
        try:
            rows, sites = read_rows(columns, n)
        except ValueError as error:
            raise ValueError(f"the columns of the tableau must be rows of a queue, but {error}") from None
        if rows != columns or stack_energy(virtual.stack(rows[::-1], sites)):
            raise ValueError(f"{checks.brief(lines)} is not a semistandard tableau of type C")
        return TypeCMultilineQueue(virtual.twist(rows[::-1], sites, heights), sites)
