"""What leaves gearlib as a file: calculation notes and drawings."""

from gearlib.reports.dxf import write_dxf
from gearlib.reports.writing import write_report

__all__ = ["write_dxf", "write_report"]
