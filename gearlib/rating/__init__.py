"""Load capacity: Hertz, materials, and the rating standards."""
