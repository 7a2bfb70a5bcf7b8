"""The ways to answer questions about a process. Each model picks one in its ``_choose_solver``."""
