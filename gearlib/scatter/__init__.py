"""Manufacturing scatter: measured errors, and the chain from tolerances to mesh misalignment."""
