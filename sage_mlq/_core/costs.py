"""
The two units in which work is measured, and the choice among several routes to one answer.

A *step* is about a nanosecond of one core, which is one operation of compiled code. A *word* is eight bytes of memory.
Costs are estimates. They choose a route or refuse it, and never change a value.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from .options import DEFAULT_LIMITS, setting, too_large

Question = TypeVar("Question")
Answer = TypeVar("Answer")

# The steps of one operation of Python on small numbers.
PYTHON = 100
# A route with fewer steps than this is taken at once, since comparing it with the later ones would cost more.
QUICK = 10**6
# Work of more steps than this may last long enough to show its progress.
LONG = 10**9

# Released programs may lift the limit on steps or words through the option beside it.
_LIFTED_BY = {"max_sum": "max_serial", "max_coefficients": "max_list"}


class Cost(NamedTuple):
    steps: int = 0
    words: int = 0


def _limit(option: str) -> float:
    own, other = setting(option), _LIFTED_BY[option]
    if setting(other) > DEFAULT_LIMITS[other] and own >= DEFAULT_LIMITS[option]:
        return max(own, setting(other) * (DEFAULT_LIMITS[option] // DEFAULT_LIMITS[other]))
    return own


def most_words() -> int:
    """Return the limit on memory as an integer that a kernel can take."""
    return int(min(_limit("max_coefficients"), 2**62))


def fits(cost: Cost) -> bool:
    return cost.steps <= _limit("max_sum") and cost.words <= _limit("max_coefficients")


def afford(steps: int = 0, words: int = 0, advice: str = "", at_least: bool = False) -> None:
    """Raise unless this time and this memory are within the limits. ``at_least`` says that counting stopped early."""
    if words > (most := _limit("max_coefficients")):
        raise too_large("max_coefficients", most, words, "words of memory", advice, at_least)
    if steps > (most := _limit("max_sum")):
        raise too_large("max_sum", most, steps, "steps", advice, at_least)


@contextmanager
def word_budget(advice: str = "") -> Iterator[int]:
    """Give the limit on memory to a kernel, which raises ``OverflowError`` when it gets there."""
    budget = most_words()
    try:
        yield budget
    except OverflowError:
        afford(words=budget + 1, advice=advice, at_least=True)
        raise


@dataclass(frozen=True)
class Route(Generic[Question, Answer]):
    """One algorithm for a kind of question. Only a question to which it ``applies`` is passed to the other two."""

    name: str
    applies: Callable[[Question], bool]
    cost: Callable[[Question], Cost]
    run: Callable[[Question], Answer]


# The names of the routes that a check asks for, and all that have run since.
_preference: ContextVar[tuple[tuple[str, ...], set[Route[Any, Any]]] | None] = ContextVar("preference", default=None)


@contextmanager
def preferring(*names: str) -> Iterator[set[Route[Any, Any]]]:
    """Take the routes of these names wherever they apply, and give the set that collects all routes that run."""
    taken: set[Route[Any, Any]] = set()
    token = _preference.set((names, taken))
    try:
        yield taken
    finally:
        _preference.reset(token)


def cheapest(routes: Sequence[Route[Question, Answer]], question: Question) -> tuple[Route[Question, Answer], Cost]:
    """Return the route with the fewest steps among those that fit the limits, or among all if none does."""
    if preference := _preference.get():
        routes = [route for route in routes if route.name in preference[0] and route.applies(question)] or routes
    offers = []
    for route in routes:
        if route.applies(question):
            cost = route.cost(question)
            if cost.steps <= QUICK and fits(cost):
                return route, cost
            offers.append((route, cost))
    return min(offers, key=lambda offer: (not fits(offer[1]), offer[1].steps))


def answer(routes: Sequence[Route[Question, Answer]], question: Question, advice: str = "") -> Answer:
    """Run the cheapest route, or refuse it if it is over a limit."""
    route, cost = cheapest(routes, question)
    afford(*cost, advice)
    if preference := _preference.get():
        preference[1].add(route)
    return route.run(question)
