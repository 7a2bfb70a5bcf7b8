"""The quasisymmetric Macdonald functions."""
