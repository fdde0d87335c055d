"""Measurements of speed and of the blunder search, each beside its target. Run `python -m tests.benchmarks`."""
