"""The methods that only one kind of queue has."""
