"""The machine, described once for every study: gears with their shafts and flanks, housing, duty and oil."""
