"""Exhaustive work in shards, on any Executor. Private: the parents and ``verify`` are its interface."""
