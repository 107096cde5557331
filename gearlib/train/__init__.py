"""Stages in series: their speeds and torques, planetary gears, bearings, and the life of the whole."""
