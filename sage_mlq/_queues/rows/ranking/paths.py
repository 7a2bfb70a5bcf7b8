"""Queues that are built from row 1 upwards, as paths through states. Counts of what lies above give the ranks."""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import Generic, TypeVar

from ...._core.costs import afford
from ...._core.search import count_paths, leaves
from ...._kernels.kinds import Row, Rows

# What the rows so far tell the next one.
State = TypeVar("State")


def _refuse_states(count: int) -> None:
    """A state and its count take about 100 words."""
    afford(words=100 * count, advice="Iterate, which needs no count", at_least=True)


class Paths(Generic[State]):
    """There is one state for each of the ``height`` rows."""

    # Whether a state may have no way to the top, so that iteration must count before it goes on.
    has_dead_ends = False

    def __init__(self, height: int) -> None:
        self.height = height
        self.counts: dict[tuple[State, int], int] = {}

    def following(self, state: State | None, row: int) -> Iterable[State]:
        """Yield the states of row ``row + 1``. Below row 1 there is none."""
        raise NotImplementedError

    def row_of(self, state: State) -> Row:
        raise NotImplementedError

    def states_of(self, rows: Rows) -> list[State]:
        raise NotImplementedError

    def simplest(self, state: State) -> State:
        """Return a state with as many ways to go on, which stands for it in the table of counts."""
        return state

    def count_last(self, state: State, row: int) -> int:
        """Count the states of the top row, which follows this one."""
        return sum(1 for _ in self.following(state, row))

    def _steps(self, node: tuple[State, int]) -> Iterable[tuple[int, tuple[State, int] | None]]:
        state, row = node
        if row + 1 >= self.height:
            return [(self.count_last(state, row), None)]
        return ((1, (self.simplest(upper), row + 1)) for upper in self.following(state, row))

    def _completions(self, state: State, row: int, most: int | None = None) -> int:
        """Count the ways to go on above ``state``, which is row ``row``. Counting may stop above ``most``."""
        if row >= self.height:
            return 1
        return count_paths((self.simplest(state), row), self._steps, self.counts, most, _refuse_states)

    def count(self, most: int | None = None) -> int:
        """Return the number of queues. Counting may stop at any number above ``most``."""
        if not self.height:
            return 1
        total = 0
        for state in self.following(None, 0):
            total += self._completions(state, 1, most)
            if most is not None and total > most:
                break
        return total

    def iterate(self, start: int = 0) -> Iterator[Rows]:
        def children(states: tuple[State, ...], skip: int) -> Iterator[tuple[tuple[State, ...], int]]:
            row = len(states)
            for state in self.following(states[-1] if states else None, row):
                if skip and skip >= (count := self._completions(state, row + 1)):
                    skip -= count
                elif not self.has_dead_ends or self._completions(state, row + 1, 0):
                    yield (*states, state), skip
                    skip = 0

        # The states so far, and the number of leaves to skip.
        root: tuple[tuple[State, ...], int] = ((), start)
        for states, skip in leaves(root, lambda node: children(*node) if len(node[0]) < self.height else None):
            if not skip:
                yield tuple(map(self.row_of, states))

    def rank(self, rows: Rows) -> int:
        states = self.states_of(rows)
        rank = 0
        for row, (below, state) in enumerate(zip([None, *states], states)):
            earlier = takewhile(state.__ne__, self.following(below, row))
            rank += sum(self._completions(other, row + 1) for other in earlier)
        return rank
