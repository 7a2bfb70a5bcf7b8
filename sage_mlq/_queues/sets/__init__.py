"""The sets of queues, as Sage parents."""
