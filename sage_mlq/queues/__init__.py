"""Elements and parents, and the checks on their input. Import their names from ``sage_mlq``."""
