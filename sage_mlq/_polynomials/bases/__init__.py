"""Bases of Sage's symmetric functions, and the operators that are diagonal in them."""
