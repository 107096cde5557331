"""Calculation notes: a case's notebooks run by papermill, then set as HTML and PDF."""

from gearlib.reports.writing import write_report

__all__ = ["write_report"]
