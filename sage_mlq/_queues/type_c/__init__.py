"""Multiline queues of type C: one queue, the set of all, and their crystal."""
