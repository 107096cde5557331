"""Worm gears under load, after Jbily: flanks, loaded contact, wear and pitting.

The worm's axis is x. The wheel's axis is parallel to z, through (0, a, 0). Lengths are in mm and angles in radians.
"""
