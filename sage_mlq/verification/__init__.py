"""The identities, each against Sage, and the command line. Import ``verify`` from ``sage_mlq``."""
