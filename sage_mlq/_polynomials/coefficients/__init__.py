"""Looking at the coefficients of a result: their signs, and their values."""
