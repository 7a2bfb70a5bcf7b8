"""Symmetric functions and their coefficients."""
