"""From a figure to its PNG, by a shorter way than `savefig`."""

import functools
import gc
import io
from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image


@contextmanager
def without_collection() -> Iterator[None]:
    """A figure is thousands of new objects, which Python would else search for garbage again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@functools.lru_cache(maxsize=12)
def _canvas(*size: float) -> FigureCanvasAgg:
    """One for each size, since matplotlib keeps the measures of texts and formulas with its renderer."""
    return FigureCanvasAgg()


def png_of(figure: Figure, dpi: int, quickly: bool) -> bytes:
    canvas, file = _canvas(*figure.get_size_inches(), dpi), io.BytesIO()
    figure.set_dpi(dpi)
    figure.set_canvas(canvas)
    canvas.figure = figure
    canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(physical=True), canvas.buffer_rgba()).convert("RGB")
    image.save(file, "png", dpi=(dpi, dpi), compress_level=1 if quickly else 3 if dpi > 100 else 6)
    return file.getvalue()
