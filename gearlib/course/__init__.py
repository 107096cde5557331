"""Assignments with data for each student, and their grading. The names listed here are public."""

from gearlib.course.answers import AnswerSheet
from gearlib.course.assigning import assign
from gearlib.course.gradebook import grade
from gearlib.course.previewing import preview

__all__ = ["AnswerSheet", "assign", "grade", "preview"]
