"""Who is looking: a person in a live kernel, or a program that stores the outputs."""

import os
import sys
from typing import Any

OUTPUT = "GEARLIB_OUTPUT"  # "live", "static" or "report"; unset, it follows who runs the notebook


def shell() -> Any:
    # Where IPython is not loaded there is no shell, and a command line need not wait for its import.
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def output_mode() -> str:
    if mode := os.environ.get(OUTPUT):
        return mode
    kernel = getattr(shell(), "kernel", None)
    # papermill, nbclient and nbval say that they cannot answer a prompt; a person's front end says that it can.
    return "live" if kernel and kernel.get_parent().get("content", {}).get("allow_stdin") else "static"
