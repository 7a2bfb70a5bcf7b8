"""
The one way in which an exclusion process answers a question about some sites.

Every such question becomes a list of *events*, each of which allows some labels at some sites. The dynamics sees only
the order of the labels, so those that an event does not tell apart are merged first. Then the cheapest route answers.

A *threshold event* asks only that each of its sites has a label from some value up. On k sites it leaves k + 1 classes
of labels at most, and every event is a signed sum of such events.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product
from math import prod
from typing import Any, Generic, TypeVar, cast

from sage.rings.integer import Integer
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import PYTHON, Cost, Route, answer, cheapest
from ..._core.progress import counted
from ..._core.types import Parts
from ..system import State
from .solver import Allowed, LocalSolver

# The labels that can occur are ranked 0, 1, ... An event lists its sites, each with the ranks at which the allowed
# labels start and stop in turn. So (2, 3) allows the rank 2 alone, and (2,) is the threshold that allows all from 2 up.
Event = tuple[tuple[int, Parts], ...]
# The classes that each of some sites may hold.
Classes = dict[int, frozenset[int]]
Chances = list[RingElement]
Table = Mapping[State, RingElement]
Owner = TypeVar("Owner", bound="ByEvents")
Asked = TypeVar("Asked")

MOST_REMEMBERED = 1 << 17


class Events(Generic[Owner]):
    """The question of a route: some events, in which a label matters only by its *class*, the cuts that it reaches."""

    def __init__(self, solver: Owner, cuts: Parts, events: list[Event]) -> None:
        self.solver = solver
        self.cuts = cuts
        self.events = events
        self.precision = solver.precision
        self.most_sites = max(map(len, events))
        self.are_thresholds = all(map(_is_threshold, events))

    @cached_property
    def classes(self) -> dict[Parts, frozenset[int]]:
        """The classes that lie within the bounds of each site."""
        class_at = {cut: k for k, cut in enumerate((0, *self.cuts))}
        classes = {}
        for bounds in {bounds for event in self.events for _, bounds in event}:
            ends = [*map(class_at.__getitem__, bounds), len(class_at)]
            classes[bounds] = frozenset(chain(*map(range, ends[::2], ends[1::2])))
        return classes

    @cached_property
    def allowed(self) -> list[Classes]:
        """For each event, the classes that each of its sites may hold."""
        return [{site: self.classes[bounds] for site, bounds in event} for event in self.events]

    @property
    def word(self) -> Parts:
        """The class at every site, if there is one event and it leaves only one state. Otherwise it is empty."""
        return ()

    @cached_property
    def merged(self) -> Owner:
        """The solver of the finite process whose labels are the classes."""
        known = self.solver.known
        return cast(Any, self.solver).merged(tuple(known[cut] for cut in self.cuts if known[cut] > 0))

    def cost_as_term(self) -> Cost:
        """Return the cost of these events as terms of a signed sum."""
        return cheapest(self.solver.routes, self)[1]

    def labels_of_merged(self) -> list[Allowed]:
        known = self.merged.known
        return [{site: {known[k] for k in own} for site, own in allowed.items()} for allowed in self.allowed]


@dataclass
class Sites(Generic[Asked]):
    """The question for the joint law of some sites, which increase."""

    solver: Asked
    sites: Parts


class ByEvents(LocalSolver):
    """A solver that has a list of routes for events, and one for the joint law of some sites."""

    field: Parent
    known: tuple[Integer, ...]  # the labels that can occur, in increasing order
    question: type[Events[Any]]
    routes: Sequence[Route[Any, Chances]]
    table_routes: Sequence[Route[Any, Table]]
    advice = "Ask for fewer sites or labels"

    @cached_property
    def rank_of(self) -> dict[int, int]:
        return {int(label): rank for rank, label in enumerate(self.known)}

    @cached_property
    def remembered(self) -> dict[Event, RingElement]:
        """Threshold events recur, since each serves several labels."""
        return {}

    def cuts_of(self, event: Event) -> Parts:
        return tuple(sorted({rank for _, bounds in event for rank in bounds if rank}))

    def kind_of(self, event: Event) -> Hashable:
        """Events of one kind that have the same cuts go to one route together, and share their work."""
        return min(len(event), 3)

    def can_hold(self, labels: Sequence[int]) -> bool:
        """Say whether different sites can hold these labels together."""
        return True

    def questions(self, events: Iterable[Event]) -> list[Events[Any]]:
        groups = defaultdict(list)
        for event in dict.fromkeys(events):
            if event and event not in self.remembered:
                groups[self.cuts_of(event), self.kind_of(event)].append(event)
        return [self.question(self, cuts, group) for (cuts, _), group in groups.items()]

    def chances(self, events: Sequence[Event]) -> Chances:
        if len(self.remembered) > MOST_REMEMBERED:
            self.remembered.clear()
        found = {event: self.remembered[event] for event in events if event in self.remembered}
        found[()] = self.beside_balls(self.field.one())
        questions = self.questions(events)
        for question in counted(questions, len(questions) > 10):
            values = dict(zip(question.events, map(self.beside_balls, answer(self.routes, question, self.advice))))
            found.update(values)
            if question.are_thresholds:
                self.remembered.update(values)
        return list(map(found.__getitem__, events))

    def bounds_of(self, labels: Collection[int]) -> Parts:
        ranks = {self.rank_of[label] for label in labels if label in self.rank_of}
        return tuple(sorted((ranks ^ {rank + 1 for rank in ranks}) - {len(self.known)}))

    def among(self, allowed: Allowed) -> RingElement:
        bounds = {labels: self.bounds_of(labels) for labels in set(allowed.values())}
        if not all(bounds.values()):
            return self.field.zero()
        event = tuple((site, bounds[allowed[site]]) for site in sorted(allowed) if bounds[allowed[site]] != (0,))
        return self.chances([event])[0]

    def probability(self, state: State) -> RingElement:
        return self.joint(dict(enumerate(state, 1)))

    def density(self, label: int, site: int) -> RingElement:
        return self.joint({site: label})

    def marginal(self, sites: Parts) -> Table:
        return answer(self.table_routes, Sites(self, sites), "Ask for fewer sites")


def _is_threshold(event: Event) -> bool:
    return all(len(bounds) == 1 for _, bounds in event)


def _terms(event: Event) -> Iterator[tuple[int, Event]]:
    """Yield the threshold events that add up to this one, each with its sign."""
    for chosen in product(*(enumerate(bounds) for _, bounds in event)):
        term = tuple((site, (rank,)) for (site, _), (_, rank) in zip(event, chosen) if rank)
        yield (-1) ** sum(place for place, _ in chosen), term


def _thresholds_apply(question: Events[Any]) -> bool:
    has_few_terms = all(sum(len(bounds) > 1 for _, bounds in event) <= 30 for event in question.events)
    return has_few_terms and not question.are_thresholds and not question.word


def _cost_of_thresholds(question: Events[Any]) -> Cost:
    """Scale up the cost of a few terms of each size. A single one with the most sites and cuts may outweigh all."""
    solver = question.solver
    count = sum(prod(len(bounds) for _, bounds in event) for event in question.events)
    listed = [term for event in question.events for _, term in islice(_terms(event), 64)]
    parts = solver.questions(listed)
    by_size = defaultdict(list)
    for part in parts:
        by_size[part.most_sites, len(part.cuts)].append(part)
    steps = words = 0
    for alike in by_size.values():
        costs = [part.cost_as_term() for part in alike[:: 1 + len(parts) // 8]]
        steps += sum(cost.steps for cost in costs) * len(alike) // len(costs)
        words = max(words, *(cost.words for cost in costs))
    return Cost(steps * count // len(listed) + 300 * PYTHON * count, words + 100 * count)


def _by_thresholds(question: Events[Any]) -> Chances:
    sums = [list(_terms(event)) for event in question.events]
    values = iter(question.solver.chances([term for terms in sums for _, term in terms]))
    return [sum(sign * next(values) for sign, _ in terms) for terms in sums]


def _cost_of_table(question: Sites[Any]) -> Cost:
    entries = len(question.solver.known) ** len(question.sites)
    return Cost(1000 * PYTHON * entries, 100 * entries)


def _table_by_thresholds(question: Sites[Any]) -> Table:
    """Fill the table with the threshold events, and take differences along each of its axes."""
    solver, sites = question.solver, question.sites
    size = len(solver.known)
    keys = list(product(range(size), repeat=len(sites)))
    values = solver.chances([tuple((site, (rank,)) for site, rank in zip(sites, key) if rank) for key in keys])
    for axis in range(len(sites)):
        stride = size ** (len(sites) - 1 - axis)
        for place, key in enumerate(keys):
            if key[axis] != size - 1:
                values[place] -= values[place + stride]
    # In balls, the differences would leave noise in place of a 0.
    table = zip(product(solver.known, repeat=len(sites)), values)
    return {held: value for held, value in table if solver.can_hold(held)}


def _cost_of_summing(question: Sites[Any]) -> Cost:
    states = question.solver.system.count_states()
    return Cost(10 * PYTHON * states, states * max(10, question.solver.n))


THRESHOLDS: Route[Any, Chances] = Route("thresholds", _thresholds_apply, _cost_of_thresholds, _by_thresholds)
TABLE_BY_THRESHOLDS = Route("thresholds", lambda _: True, _cost_of_table, _table_by_thresholds)
TABLE_BY_LAW: Route[Sites[Any], Table] = Route(
    "whole law", lambda q: len(q.sites) > 2, _cost_of_summing, lambda q: q.solver.marginal_of_law(q.sites)
)
