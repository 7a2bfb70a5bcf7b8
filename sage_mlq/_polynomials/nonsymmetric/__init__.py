"""Polynomials that are indexed by compositions."""
