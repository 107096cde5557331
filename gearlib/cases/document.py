"""Who and what a calculation note is for."""

import base64
import io
from pathlib import Path
from typing import Any

from gearlib.errors import InputError
from gearlib.inputs import Table, text

_PNG = "data:image/png;base64,"
_LARGEST_LOGO, _MOST_PIXELS = (480, 160), 30_000_000


class Document(Table):
    project: str = text("Project", default="")
    client: str = text("Client", default="")
    number: str = text("Document number", default="")
    revision: str = text("Revision", default="")
    author: str = text("Prepared by", default="")
    checker: str = text("Checked by", default="")
    logo: str = text("Logo: a PNG or JPEG file", default="")


def embedded_logo(given: Any, folder: Path | None) -> tuple[str, Any]:
    """The picture as a small PNG in a text, so that the case stands alone; and the file that it came from."""
    from PIL import Image

    from gearlib.cases.sources import is_table, located
    from gearlib.files import read_bytes
    from gearlib.tables.reading import Upload

    if not is_table(given) or given == "":
        return given, None
    source = None if isinstance(given, str) and given.startswith(_PNG) else located(given, folder)
    try:
        content = (
            logo_bytes(given)
            if source is None
            else source.content
            if isinstance(source, Upload)
            else read_bytes(source, 20)
        )
        picture = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
        if picture.width * picture.height > _MOST_PIXELS:
            raise ValueError
        small = picture.convert("RGBA")
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError("document.logo", "this is not a PNG or JPEG picture of at most 30 million pixels") from None
    small.thumbnail(_LARGEST_LOGO)
    small.save(file := io.BytesIO(), "PNG")
    return _PNG + base64.b64encode(file.getvalue()).decode(), source


def logo_bytes(embedded: str) -> bytes:
    return base64.b64decode(embedded.removeprefix(_PNG))
