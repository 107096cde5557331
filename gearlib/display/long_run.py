"""Work that takes a while: behind a button for a person, and simply done anywhere else."""

import html
import threading
import time
from collections.abc import Callable, Generator, Sequence
from typing import Any

from IPython.display import display

from gearlib.display.kernel import output_mode
from gearlib.errors import InputError
from gearlib.summary import FAIL_COLOUR
from gearlib.text import say


class LongRun:
    """`work` yields the share that is done. `results` gives what to show of it, whether it is finished or not."""

    def __init__(self, work: Callable[[], Generator[float, None, None]], results: Callable[[], Sequence[Any]]) -> None:
        self._work, self._results = work, results
        self._halt = threading.Event()

    def _ipython_display_(self) -> None:
        if output_mode() == "live":
            display(self._build())
            return
        for _ in self._work():
            pass
        display(*self._results())

    def _build(self) -> Any:
        import ipywidgets as w

        self._start, self._stop = w.Button(description=say("Start")), w.Button(description=say("Stop"), disabled=True)
        self._bar, self._status, self._box = w.FloatProgress(max=1), w.HTML(), w.VBox()
        self._start.on_click(lambda _: self.start())
        self._stop.on_click(lambda _: self.stop())
        return w.VBox([w.HBox([self._start, self._stop, self._bar, self._status]), self._box])

    def start(self) -> threading.Thread:
        """On a thread, since the kernel could not hear the other button while it was busy."""
        self._halt.clear()
        self._start.disabled, self._stop.disabled, self._box.children = True, False, ()
        self._bar.value, self._status.value = 0, say("Running…")
        thread = threading.Thread(target=self._run, daemon=True)
        thread.start()
        return thread

    def stop(self) -> None:
        self._halt.set()

    def _run(self) -> None:
        try:
            steps, told = self._work(), 0.0
            for share in steps:
                if time.monotonic() > told + 0.2:
                    self._bar.value, told = share, time.monotonic()
                if self._halt.is_set():
                    steps.close()
                    break
            else:
                self._bar.value = 1
            self._box.children = [_as_widget(shown) for shown in self._results()]
            self._status.value = say("Stopped; these are the results so far.") if self._halt.is_set() else say("Done.")
        except Exception as error:  # on a thread, nobody would see it
            text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            self._status.value = f'<b style="color:{FAIL_COLOUR}">{html.escape(text)}</b>'
        finally:
            self._start.disabled, self._stop.disabled = False, True


def _as_widget(shown: Any) -> Any:
    """`display` from a thread would land in whichever cell ran last."""
    import ipywidgets as w

    if hasattr(shown, "_build"):
        return shown._build()
    if hasattr(shown, "png"):
        return w.Image(value=shown.png, format="png", layout={"max_width": "min(100%, 800px)", "object_fit": "contain"})
    data = {"text/markdown": shown._repr_markdown_()}
    return w.Output(outputs=({"output_type": "display_data", "data": data, "metadata": {}},))
