"""Particle systems on a ring. Import their names from ``sage_mlq``."""
