"""Depth-first search without recursion, since a queue may have thousands of rows."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

Node = TypeVar("Node")

_END: Any = object()


def leaves(root: Node, children: Callable[[Node], Iterable[Node] | None]) -> Iterator[Node]:
    """
    Yield the leaves of a tree, lazily and in order. ``children`` returns ``None`` at a leaf.

    A generator of children is resumed only when its last child is finished with, so it may change
    shared state before it yields and undo that afterwards.
    """
    stack: list[Iterator[Node]] = [iter((root,))]
    while stack:
        node = next(stack[-1], _END)
        if node is _END:
            stack.pop()
        elif (below := children(node)) is None:
            yield node
        else:
            stack.append(iter(below))


def count_paths(
    root: Node,
    steps: Callable[[Node], Iterable[tuple[int, Node | None]]],
    counts: dict[Node, int],
    most: int | None,
    refuse: Callable[[int], None],
) -> int:
    """
    Count the paths from ``root`` in a graph with no cycle. Counting may stop at any number above ``most``.

    ``steps`` gives (in how many ways, to which node), where ``None`` ends the path. ``counts`` keeps the nodes that
    are done, and ``refuse`` is told now and then how many they are.
    """
    too_many = 0

    def count(node: Node) -> Iterator[Node]:
        nonlocal too_many
        total = 0
        for ways, target in steps(node):
            if target is None:
                total += ways
                continue
            yield target
            total += ways * counts[target]
            if most is not None and total > most:
                # The target is a leaf by now, so the loop below gets its turn.
                too_many = total
                yield target
        if len(counts) % 1024 == 1023:
            refuse(len(counts))
        counts[node] = total

    for _ in leaves(root, lambda node: None if node in counts else count(node)):
        if too_many:
            return too_many
    return counts[root]
