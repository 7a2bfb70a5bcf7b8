"""Multiline queues: plain rows, pictures, single queues, their sets, and type C."""
