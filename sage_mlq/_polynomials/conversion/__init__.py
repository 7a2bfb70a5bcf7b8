"""Changes of basis and products on the engine, in four steps: read, split, run and rebuild."""
