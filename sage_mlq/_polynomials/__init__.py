"""The polynomials that queues compute: symmetric ones, their operators and bases, and nonsymmetric ones."""
