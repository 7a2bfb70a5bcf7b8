"""Counting, ranking and sampling plain rows."""
