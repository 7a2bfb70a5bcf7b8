"""Finite sets of anything, their lazy views, and sweeps over them in shards and with checkpoints."""
