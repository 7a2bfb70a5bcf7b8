"""Single queues. ``classes`` lists their methods, and each other file holds those of one topic."""
