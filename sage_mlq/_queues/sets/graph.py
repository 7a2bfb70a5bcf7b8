"""The crystal graph of a set of queues."""

from functools import partial
from typing import SupportsIndex

from sage.graphs.digraph import DiGraph
from sage.plot.graphics import Graphics
from sage.rings.integer_ring import ZZ

from ..._core.options import refuse_above
from ..pictures import figures, hooks, layout
from ..pictures.picture import Picture
from ..single import drawing

LARGEST_GRAPH_SHOWN = 150


class CrystalGraph(hooks.Visible, DiGraph):
    """A ``DiGraph`` that draws its vertices as queues, where Sage would print their long names."""

    def _picture(self) -> Picture:
        queues = sorted(self.vertex_iterator())
        size = sum(drawing.extent(queue) for queue in queues)
        refuse_above("max_picture", size, "cells and balls", "Draw digraph(subset=...) of a part")
        place = {queue: i for i, queue in enumerate(queues)}
        edges = [(place[a], place[b], int(i)) for a, b, i in self.edge_iterator()]
        scene = figures.crystal_scene([queue._vertex_diagram() for queue in queues], edges, layout.style())
        return Picture._of(scene, f"a crystal graph on {len(queues)} queues")

    def _is_crystal(self) -> bool:
        """The user may have relabelled the graph."""
        queues = all(hasattr(vertex, "_vertex_diagram") for vertex in self.vertex_iterator())
        return queues and all(label in ZZ for *_, label in self.edge_iterator())

    def _is_shown(self) -> bool:
        return self.order() <= LARGEST_GRAPH_SHOWN and self._is_crystal()

    def _latex_(self) -> str:
        return super()._latex_() if self._is_crystal() else DiGraph._latex_(self)

    def plot(self, **kwds: object) -> Graphics:
        if set(kwds) <= set(Graphics.SHOW_OPTIONS) and self._is_crystal():
            return self._picture().plot(**kwds)
        return DiGraph.plot(self, **kwds)

    def show(self, method: str = "matplotlib", **kwds: object) -> None:
        if method == "matplotlib" and not kwds:
            return self.plot().show()
        return DiGraph.show(self, method, **kwds)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[object, ...]:
        data = [list(self.vertex_iterator()), list(self.edge_iterator())]
        return partial(DiGraph, format="vertices_and_edges", multiedges=self.allows_multiple_edges()), (data,)
