"""
Hot loops on plain integers. Private, and free of Sage, so that one build serves every Sage.

A row is a sorted tuple of columns, and a queue is a sequence of rows, bottom first. The ``kind`` of a
queue is its reading order.
"""

FERMIONIC = 0  # pairs weakly to the right
LEFT = 1  # bosonic, pairs strictly to the left
RIGHT = 2  # bosonic, pairs strictly to the right

Row = tuple[int, ...]
Rows = tuple[Row, ...]
