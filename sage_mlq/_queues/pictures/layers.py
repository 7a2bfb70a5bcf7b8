"""Where the vertices of a crystal graph go. Vertices are numbered from 0, and an edge is (from, to, index)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

Edge = tuple[int, int, int]
# For each vertex, its neighbours, and how many layers lower each is.
Steps = Mapping[int, list[tuple[int, int]]]


def _steps(edges: Iterable[Edge], rise: int) -> Steps:
    steps = defaultdict(list)
    for a, b, i in edges:
        steps[a].append((b, 1 if i else -rise))
        steps[b].append((a, -1 if i else rise))
    return steps


def _components(vertices: Iterable[int], steps: Steps) -> list[dict[int, int]]:
    """Return each connected component as the depths of its vertices below its first."""
    found = []
    seen: set[int] = set()
    for first in vertices:
        if first not in seen:
            depths, waiting = {first: 0}, [first]
            for v in waiting:
                for w, step in steps[v]:
                    if w not in depths:
                        depths[w] = depths[v] + step
                        waiting.append(w)
            seen.update(depths)
            found.append(depths)
    return found


def _centred(depths: Mapping[int, int], steps: Steps) -> dict[int, float]:
    """Return the place of each vertex of a classical component, from the middle of its layer."""
    by_depth = defaultdict(list)
    for v in sorted(depths):
        by_depth[depths[v]].append(v)
    layers = [layer for _, layer in sorted(by_depth.items())]
    place = {v: k - (len(layer) - 1) / 2 for layer in layers for k, v in enumerate(layer)}
    # Moving each vertex toward its neighbours a few times removes most crossings.
    for layer in (layers + layers[::-1]) * 4:
        layer.sort(key=lambda v: (place[v] + 4 * sum(place[w] for w, _ in steps[v])) / (1 + 4 * len(steps[v])))
        place.update({v: k - (len(layer) - 1) / 2 for k, v in enumerate(layer)})
    return place


def _places(component: Mapping[int, int], classical: Steps) -> dict[int, tuple[float, int]]:
    """Each classical component goes as far left as it can beside the earlier ones."""
    places = {}
    free: defaultdict[int, float] = defaultdict(float)
    for piece in sorted(_components(sorted(component), classical), key=len, reverse=True):
        depths = {v: depth + component[min(piece)] for v, depth in piece.items()}
        centred = _centred(depths, classical)
        middle = max(free[depths[v]] - x for v, x in centred.items())
        for v, x in centred.items():
            places[v] = middle + x, depths[v]
            free[depths[v]] = max(free[depths[v]], middle + x + 1)
    layer = {depth: k for k, depth in enumerate(sorted(free))}
    return {v: (x, layer[depth]) for v, (x, depth) in places.items()}


def arrange(order: int, edges: Sequence[Edge], rise: int) -> list[dict[int, tuple[float, int]]]:
    """
    Return, for each connected component, the place from the left and the layer from the top of each vertex.

    A classical arrow goes down one layer. Between classical components, an arrow of index 0 goes up ``rise`` layers.
    """
    classical = _steps((edge for edge in edges if edge[2]), rise)
    return [_places(component, classical) for component in _components(range(order), _steps(edges, rise))]
