"""Load capacity of bevel gears by ISO 10300, method B1."""
