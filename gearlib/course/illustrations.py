"""Pictures in an assignment's texts. They travel inside each handout."""

import base64
import io
import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from gearlib.course.assignment import Assignment
from gearlib.errors import InputError
from gearlib.files import file_errors, read_bytes
from gearlib.text import quoted, say

_PICTURE = re.compile(r'!\[(?P<words>[^\]]*)\]\(\s*<?(?P<name>[^)>"]+?)>?\s*(?:"[^"]*")?\)')
_MOST_MEGABYTES = 2  # of all together, since each handout holds them


def _address(content: bytes, name: str) -> str:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            picture.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise InputError(name, "a picture must be a whole PNG or JPEG file") from None
    return f"data:image/{'png' if picture.format == 'PNG' else 'jpeg'};base64,{base64.b64encode(content).decode()}"


def read_pictures(assignment: Assignment, folder: Path) -> tuple[dict[str, str], list[str]]:
    """Each as a data address, and notes on those left as links. An assignment that is passed round reaches no further
    than its own folder.
    """
    texts = [assignment.statement, *(part.text for part in assignment.asked)]
    texts += [text for question in assignment.question for text in (question.hint, question.method)]
    found, notes = dict[str, str](), list[str]()
    for name in dict.fromkeys(one["name"] for text in texts for one in _PICTURE.finditer(text)):
        with file_errors(name, "read"):
            path = (folder / unquote(name).replace("\\", "/").replace("\0", "")[:250]).resolve()
            is_there = folder.resolve() in path.parents and path.is_file()
        if is_there and path.suffix.lower() in (".png", ".jpg", ".jpeg"):
            found[name] = _address(read_bytes(path, _MOST_MEGABYTES), name)
        elif not name.startswith("data:"):
            note = (
                "The picture {name} is no PNG or JPEG file in the assignment's folder, so the handouts only link to it."
            )
            notes.append(say(note, name=quoted(name)))
    if sum(map(len, found.values())) > _MOST_MEGABYTES * 4e6 / 3:
        raise InputError("", "the pictures are too large: the limit is {most} MB in all", most=_MOST_MEGABYTES)
    return found, notes


def with_pictures(text: str, places: Mapping[str, str], others_stay: bool = True) -> str:
    def placed(picture: re.Match[str]) -> str:
        if picture["name"] in places:
            return f"![{picture['words']}]({places[picture['name']]})"
        return picture[0] if others_stay else picture["words"]

    return _PICTURE.sub(placed, text)


def without_pictures(text: str) -> str:
    return with_pictures(text, {}, others_stay=False)
