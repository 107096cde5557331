"""A table of cases in, a table of results out. The names listed here are public."""

from gearlib.batch.running import BatchOutcome, run_batch

__all__ = ["BatchOutcome", "run_batch"]
