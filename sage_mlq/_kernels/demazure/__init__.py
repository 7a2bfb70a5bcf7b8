"""Key polynomials and Demazure atoms."""
