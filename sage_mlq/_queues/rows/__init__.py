"""Queues as plain rows of integers: the bijections on them, and their labels and weights for each way of pairing."""
