"""q-Whittaker, Hall-Littlewood, Kostka-Foulkes and Macdonald polynomials. Import their names from ``sage_mlq``."""
