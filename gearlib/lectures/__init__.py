"""What the lectures check their open code and their exercises with."""

from gearlib.lectures.checking import agrees, check

__all__ = ["agrees", "check"]
