"""The methods of a queue that come from pairing its balls."""

from typing import Any

from sage.rings.integer import Integer

from .._kernels import FERMIONIC, labelling
from .._options import refuse_sites
from .._polynomials import read_q, x_ring
from ..bijections import _pairing, _rows
from ._core import QueueCore, integers


def sage_sites(sites: tuple[Any, ...]) -> tuple[Any, ...]:
    known = {site: integers(site) if isinstance(site, tuple) else Integer(site) for site in set(sites)}
    return tuple(map(known.__getitem__, sites))


def triples(links: Any) -> tuple[tuple[Integer, ...], ...]:
    return tuple(integers((link.row, link.label, link.wraps)) for link in links)


class LabelMethods(QueueCore):
    def _has_anti_particles(self) -> bool:
        return self._twisted and not self._bosonic

    def _require_sorted(self, what: str) -> None:
        if not _rows.is_sorted(self._rows):
            raise ValueError(f"{what} only if its row sizes weakly decrease; use straighten() first")

    def _require_labels(self) -> None:
        if self._bosonic:
            self._require_sorted("a bosonic queue has labels and pairings")

    def _labelling(self) -> _pairing.Labelling:
        self._require_labels()
        if self._has_anti_particles():
            return _pairing.label_sites(self._rows, self._n)
        return _pairing.label_balls(self._rows, self._kind)

    def labels(self) -> tuple[tuple[Any, ...], ...]:
        """
        Return the labels at each site of each row, from the bottom up.

        An empty site of a straight fermionic queue has 0, and one of a twisted fermionic queue has the
        label of its anti-particle. A bosonic site has a decreasing tuple. A twisted bosonic queue has labels
        only if its row sizes are sorted.

        EXAMPLES::

            sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue, TwistedMultilineQueue
            sage: MultilineQueue("1 3 | 2").labels()
            ((1, 0, 2), (0, 2, 0))
            sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").labels()
            ((0, 3, 3, 1), (3, 2, 1, 3), (2, 3, 3, 3))
            sage: BosonicMultilineQueue("1 1 | 2").labels()
            (((2, 1), ()), ((), (2,)))
        """
        if self._has_anti_particles():
            return tuple(map(sage_sites, _pairing.site_labels(self._rows, self._n)))
        self._require_labels()
        refuse_sites(self._n * len(self._rows))
        labelled = zip(self._rows, _pairing.ball_labels(self._rows, self._kind))
        return tuple(sage_sites(_pairing.by_site(zip(row, labels), self._n, self._kind)) for row, labels in labelled)

    def pairings(self) -> tuple[tuple[Integer, ...], ...]:
        """
        Return a triple (row, label, wraps) for each pairing from that row to the one below.

        They come in the order in which they are made: from the top, by decreasing label, in reading order.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 1 3 | 3").pairings()
            ((3, 3, 0), (2, 3, 1), (2, 2, 0))
        """
        return triples(self._labelling().particle_links())

    def strands(self) -> tuple[tuple[tuple[Integer, ...], ...], ...]:
        """
        Return the chains of paired balls, each as sites (row, column) from the top, by decreasing label.

        In a twisted queue a chain may start at an anti-particle, and may end above row 1.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").strands()
            (((2, 3), (1, 1)), ((1, 2),))
        """
        return tuple(tuple(map(integers, strand)) for strand in self._labelling().strands(self._rows))

    def maj(self) -> Integer:
        """
        Return the major index: the sum of label - row + 1 over the pairings that wrap.

        For a bosonic queue the sum is over those that do **not** wrap. For a twisted fermionic queue, the
        wrapping anti-particles are subtracted. A twisted bosonic queue has the major index of its
        straightening, which is the generalized cocharge of its column word.

        EXAMPLES::

            sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue, TwistedMultilineQueue
            sage: MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").maj()
            5
            sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").maj()
            2
            sage: BosonicMultilineQueue("1 2 3 3 4 4 | 2 3 3 | 1 4").maj()
            5
        """
        if self._twisted:
            return Integer(_pairing.twisted_maj(self._rows, self._n, self._kind))
        return Integer(labelling.maj(self._rows, self._kind))

    def energy(self) -> Integer:
        """
        Return the energy, a sum of local energies of two rows. By a theorem, it equals :meth:`maj`.

        For fermions, each row is bracketed with the sites of label at least `j` above it, for each `j`.
        For bosons, it is bracketed with each higher row after reflections have brought that row down to it.

        EXAMPLES::

            sage: from sage_mlq import TwistedMultilineQueue
            sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").energy()
            2
        """
        if self._kind == FERMIONIC:
            return Integer(_pairing.fermionic_energy(self._rows))
        return Integer(_pairing.bosonic_energy(self._rows, self._kind))

    def projection(self) -> tuple[Any, ...]:
        """
        Return the labels of row 1: a state of the TASEP, or for a bosonic queue of the TAZRP.

        A twisted bosonic queue has the projection of its straightening.

        EXAMPLES::

            sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
            sage: MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").projection()
            (4, 2, 4, 2, 0, 0)
            sage: BosonicMultilineQueue("1 1 3 | 2").projection()
            ((2, 1), (), (1,))
        """
        if self._has_anti_particles() and self._rows:
            return sage_sites(_pairing.site_labels(self._rows, self._n)[0])
        return sage_sites(_pairing.projection(_rows.straighten(self._rows, self._kind), self._n, self._kind))

    def is_nonwrapping(self) -> bool:
        """
        Return whether no pairing wraps; for a twisted queue, in its straightening.

        Such a queue has major index 0 if it is fermionic, and the greatest possible if it is bosonic.

        EXAMPLES::

            sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
            sage: MultilineQueue("1 | 1").is_nonwrapping(), BosonicMultilineQueue("1 | 1").is_nonwrapping()
            (True, False)
        """
        return _rows.is_nonwrapping(self._rows, self._kind)

    def monomial(self, q: Any = None) -> Any:
        """
        Return `q^{maj} x^M`. Column 1 has the variable ``x0``, as in Sage's ``expand``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").monomial()
            q*x0*x1*x2
        """
        q = read_q(q)
        ring = x_ring(q.parent(), self._n)
        return q ** self.maj() * (ring.monomial(*self.content()) if self._n else ring.one())
