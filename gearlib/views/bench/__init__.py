"""The workbench: one form, generated from the declarations, for every kind of gear set and every study."""

from gearlib.views.bench.page import workbench

__all__ = ["workbench"]
