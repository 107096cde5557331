"""Tables, figures and panels for the notebooks and the terminal.

The names that the shipped notebooks call are public. Importing this package loads no plotting library.
"""

from gearlib.text import say
from gearlib.views.session import open_case, results_of

__all__ = ["open_case", "results_of", "say"]
