"""Manufacturing scatter: measured errors, the chain from tolerances to misalignment, and the chance of failure."""
