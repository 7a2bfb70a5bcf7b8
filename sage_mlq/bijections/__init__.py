"""Maps on plain rows, which the methods of the queues call. Private."""
