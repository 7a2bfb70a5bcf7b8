"""The methods of a queue that come from pairing its balls."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial

from ..._core.input.inexact import any_parameters
from ..._core.input.parameters import read_q
from ..._core.integers import integers, sage_integer
from ..._core.interrupts import interruptible
from ..._core.options import refuse_sites
from ..._core.polynomials import checked_power, from_terms, x_ring
from ..._core.types import Scalar, Site
from ..._kernels.queues import labelling
from ..rows import ferrari_martin, row_maps
from ..rows.ferrari_martin import Link

if TYPE_CHECKING:
    from .classes import Queue, TwistedMultilineQueue, UniformQueue


def sage_sites(sites: tuple[Site, ...]) -> tuple[Site, ...]:
    known = {site: integers(site) if isinstance(site, tuple) else Integer(site) for site in set(sites)}
    return tuple(map(known.__getitem__, sites))


def triples(links: Iterable[Link]) -> tuple[tuple[Integer, ...], ...]:
    return tuple(integers((link.row, link.label, link.wraps)) for link in links)


def has_anti_particles(self: Queue) -> bool:
    return self._twisted and self._kind.fermionic


def require_sorted(self: Queue, what: str) -> None:
    if not row_maps.is_sorted(self._rows):
        raise ValueError(f"{what} only if its row sizes weakly decrease; use straighten() first")


def _require_labels(self: Queue) -> None:
    if not self._kind.fermionic:
        require_sorted(self, "a bosonic or supersymmetric queue has labels and pairings")


def labelling_of(self: Queue) -> ferrari_martin.Labelling:
    _require_labels(self)
    if has_anti_particles(self):
        return ferrari_martin.label_sites(self._rows, self._n)
    return ferrari_martin.label_balls(self._rows, self._kind)


def labels(self: Queue) -> tuple[tuple[Site, ...], ...]:
    """
    Return the labels at each site of each row, from the bottom up.

    An empty site of a straight fermionic queue has 0, and one of a twisted fermionic queue has the
    label of its anti-particle. A bosonic site has a decreasing tuple. A twisted bosonic or a
    supersymmetric queue has labels only if its row sizes are sorted.

    ALGORITHM: From the top row down, and by decreasing label, each ball hands its label to the next free ball of the
    row below. In a straight queue, a ball of row `r` that gets none has the label `r`.

    REFERENCES: [FM2007]_; [AGS2020]_; [MV2024]_, Definitions 3.8, 3.26 and 3.40

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue, TwistedMultilineQueue
        sage: MultilineQueue("1 3 | 2").labels()
        ((1, 0, 2), (0, 2, 0))
        sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").labels()
        ((0, 3, 3, 1), (3, 2, 1, 3), (2, 3, 3, 3))
        sage: BosonicMultilineQueue("1 1 | 2").labels()
        (((2, 1), ()), ((), (2,)))

    .. SEEALSO:: :meth:`strands`, :meth:`pairings`, :meth:`projection`
    """
    if has_anti_particles(self):
        return tuple(map(sage_sites, ferrari_martin.site_labels(self._rows, self._n)))
    _require_labels(self)
    refuse_sites(self._n * len(self._rows))
    labelled = zip(self._rows, ferrari_martin.ball_labels(self._rows, self._kind))
    return tuple(sage_sites(ferrari_martin.by_site(zip(row, labels), self._n, self._kind)) for row, labels in labelled)


def pairings(self: Queue) -> tuple[tuple[Integer, ...], ...]:
    """
    Return a triple (row, label, wraps) for each pairing from that row to the one below.

    They come in the order in which they are made: from the top, by decreasing label, in reading order.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 1 3 | 3").pairings()
        ((3, 3, 0), (2, 3, 1), (2, 2, 0))

    .. SEEALSO:: :meth:`labels`, :meth:`strands`, :meth:`projection`
    """
    return triples(labelling_of(self).particle_links())


def strands(self: Queue) -> tuple[tuple[tuple[Integer, ...], ...], ...]:
    """
    Return the chains of paired balls, each as sites (row, column) from the top, by decreasing label.

    In a twisted queue a chain may start at an anti-particle, and may end above row 1.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 3").strands()
        (((2, 3), (1, 1)), ((1, 2),))

    .. SEEALSO:: :meth:`labels`, :meth:`pairings`, :meth:`projection`
    """
    return tuple(tuple(map(integers, strand)) for strand in labelling_of(self).strands(self._rows))


def maj(self: Queue) -> Integer:
    """
    Return the major index: the sum of label - row + 1 over the pairings that wrap.

    For a bosonic queue the sum is over those that do **not** wrap. For a twisted fermionic queue, the
    wrapping anti-particles are subtracted. A twisted bosonic queue has the major index of its
    straightening, which is the generalized cocharge of its column word. A supersymmetric queue has
    the generalized charge of its column word.

    REFERENCES: [MV2024]_, Definitions 3.10, 3.43 and 4.42

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue, TwistedMultilineQueue
        sage: MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").maj()
        5
        sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").maj()
        2
        sage: BosonicMultilineQueue("1 2 3 3 4 4 | 2 3 3 | 1 4").maj()
        5

    .. SEEALSO:: :meth:`energy_function`, :meth:`energy`
    """
    if self._twisted:
        return Integer(ferrari_martin.twisted_maj(self._rows, self._n, self._kind))
    return sage_integer(labelling.maj(self._rows, self._kind))


def energy(self: UniformQueue) -> Integer:
    """
    Return the energy, a sum of local energies of two rows. By a theorem, it equals :meth:`maj`.

    ALGORITHM: For fermions, each row is bracketed with the sites of label at least `j` above it, for each `j`.
    For bosons, it is bracketed with each higher row after reflections have brought that row down to it.

    REFERENCES: [NY1997]_; [MV2024]_, Section 4

    EXAMPLES::

        sage: from sage_mlq import TwistedMultilineQueue
        sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").energy()
        2

    .. SEEALSO:: :meth:`energy_function`, :meth:`maj`
    """
    if self._kind.fermionic:
        return Integer(ferrari_martin.fermionic_energy(self._rows))
    return Integer(ferrari_martin.bosonic_energy(self._rows, self._kind))


def projection(self: UniformQueue) -> tuple[Site, ...]:
    """
    Return the labels of row 1: a state of the TASEP, or for a bosonic queue of the TAZRP.

    A twisted bosonic queue has the projection of its straightening.

    REFERENCES: [FM2007]_; for bosons, [KMO2015]_

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").projection()
        (4, 2, 4, 2, 0, 0)
        sage: BosonicMultilineQueue("1 1 3 | 2").projection()
        ((2, 1), (), (1,))

    .. SEEALSO:: :meth:`labels`, :meth:`strands`, :meth:`pairings`
    """
    if has_anti_particles(self) and self._rows:
        return sage_sites(ferrari_martin.site_labels(self._rows, self._n)[0])
    return sage_sites(ferrari_martin.projection(row_maps.straighten(self._rows, self._kind), self._n, self._kind))


def is_nonwrapping(self: Queue) -> bool:
    """
    Return whether no pairing wraps; for a twisted queue, in its straightening.

    Such a queue has major index 0 if it is fermionic, and the greatest possible if it is bosonic.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: MultilineQueue("1 | 1").is_nonwrapping(), BosonicMultilineQueue("1 | 1").is_nonwrapping()
        (True, False)
    """
    return row_maps.is_nonwrapping(self._rows, self._kind)


@interruptible
@any_parameters
def monomial(self: Queue, q: Scalar | None = None) -> MPolynomial:
    """
    Return `q^{maj} x^M`. Column 1 has the variable ``x0``, as in Sage's ``expand``.

    INPUT:

    - ``q`` -- a number or ring element, whose parent holds the coefficients (default: the variable of ``ZZ['q']``)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 3").monomial()
        q*x0*x1*x2

    .. SEEALSO:: :meth:`maj`
    """
    variable = read_q(q)
    ring = x_ring(variable.parent(), self._n)
    return from_terms(ring, {self.content(): checked_power(variable, self.maj(), copies=1)})


def anti_pairings(self: TwistedMultilineQueue) -> tuple[tuple[Integer, ...], ...]:
    """
    Return (row, label, wraps) for each pairing to an anti-particle. The label is that of the upper site.

    EXAMPLES::

        sage: from sage_mlq import TwistedMultilineQueue
        sage: B = TwistedMultilineQueue("2 3 | 1 4 | 2 3 4")
        sage: total = lambda pairings: sum(wraps * (label - row + 1) for row, label, wraps in pairings)
        sage: total(B.pairings()), total(B.anti_pairings()), B.maj()
        (3, 1, 2)
    """
    return triples(link for link in labelling_of(self).links if link.anti)
