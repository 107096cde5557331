"""The loaded contact of external spur and helical pairs, and the choice of their flank modifications."""
