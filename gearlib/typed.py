"""TOML as people type it, in any editor: forgiven where the meaning is plain, and else refused with advice."""

import re
import tomllib
from typing import Any

from gearlib.errors import InputError
from gearlib.files import decode
from gearlib.text import quoted, say

# What is not TOML's own syntax. An unclosed text runs to the end, so that no pattern is tried twice.
_TEXT_OR_COMMENT = re.compile(
    r"""("{3}(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|'{3}.*?(?:'{3,5}|\Z)|"(?:\\[^\n]|[^"\\\n])*+"?|'[^'\n]*+'?|\#[^\n]*+)""",
    re.DOTALL,
)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
    | {"\u2028": "\n", "\u2029": "\n", "＝": "="}
)
_DEEPEST_KEY = 16  # the parser's work grows as the square of this
_SINGLE_QUOTES = (
    "between double quotes a backslash starts a special character. Put the text in single quotes, or in a path write /"
)


def typed_text(data: bytes, name: str) -> str:
    """The text of a file that a person has typed."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(name, "this is an office document, not a text file. Save it as plain text")
    text = decode(data, name)
    if re.match(r"\s*(\{\\rtf|<!doctype html|<html)", text[:200], re.IGNORECASE):
        raise InputError(name, "this file is rich text. Save it as plain text (in TextEdit: Format, Make Plain Text)")
    return text


def toml_document(text: str, name: str) -> dict[str, Any]:
    """No-break spaces and typographic dashes count as plain ones, except within quotes."""
    parts = _TEXT_OR_COMMENT.split(text)
    parts[::2] = [part.translate(_LOOKALIKES) for part in parts[::2]]
    if any(key.count(".") > _DEEPEST_KEY for key in re.split(r"[=,\n\[\]{}]", "".join(parts[::2]))):
        raise InputError(name, "a key has over {most} parts", most=_DEEPEST_KEY)
    try:
        return tomllib.loads(text := "".join(parts))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(name, text, str(error)) from None
    except (RecursionError, ValueError):
        raise InputError(name, "a value is nested too deeply, or a number has too many digits") from None


def refuse_lost_backslashes(text: str, name: str) -> None:
    r"""Between double quotes, \beta, \frac, \nu, \rho and \tau are valid TOML, for a control character and letters."""
    for part in _TEXT_OR_COMMENT.finditer(text):
        plain = part[0].replace("\\\\", "  ") if part[0].startswith('"') else ""
        in_formulas = "".join(plain.split("$")[1:-1:2])
        if re.search(r"\\[bf]|\\r[a-z]|\\t(au|heta|imes|an|ext)", plain) or re.search(r"\\[nt][a-z]", in_formulas):
            number = text.count("\n", 0, part.start()) + 1
            raise InputError(
                name, "line {number}, {line}: {advice}", number=number, line=quoted(part[0]), advice=say(_SINGLE_QUOTES)
            )


def _syntax_error(file: str, text: str, complaint: str) -> InputError:
    lines, place = text.split("\n"), re.search(r"at line (\d+)", complaint)
    number = int(place[1]) if place else len(lines)
    line = lines[number - 1].strip()
    headers = re.findall(r"(?m)^[ \t]*\[\[?([\w.]{1,80})\]", "\n".join(lines[: number - 1]))
    name = re.match(r"([\w.]{1,80})\s*=", line)
    key = ".".join([*headers[-1:], name[1]]) if name else file
    return InputError(
        key, "line {number}, {line}: {advice}", number=number, line=quoted(line), advice=_advice(line[:1000], complaint)
    )


def _advice(line: str, complaint: str) -> str:
    unquoted = re.sub(r'"[^"]*"|#.*', "", line)
    if re.search("hex value|Unescaped|Unicode scalar", complaint):
        return say(_SINGLE_QUOTES)
    if re.search("[“”„«»‘’″]", unquoted):
        return say('text needs straight quotes, as in "text"')
    if re.search(r"\d,\d", unquoted) and "[" not in unquoted:
        return say('a comma cannot stand in a bare number. Write 2.5 with a point, or "2,5" in quotes')
    if "overwrite" in complaint or "twice" in complaint:
        return say("this key or table is given twice")
    if re.search(r"=\s*(True|False|TRUE|FALSE)\b", unquoted):
        return say("write true or false in small letters")
    if re.search(r"=\s*[-+]?(\.\d|\d+\.\s*$|0\d)", unquoted):
        return say("a number needs a digit on each side of its point and no zeros before it, as in 0.5")
    if re.search(r"=\s*([^\W\d]|[-+]?[\d.]+\s*[^\s\d.,}\]])", unquoted):
        return say('text, and a number with a unit, need quotes, as in "2.5 mm"')
    if re.match(r"[^=\[]*[^\x00-\x7f][^=]*=|\[.*[^\x00-\x7f]|\w+ +\w[\w ]*=", unquoted):
        return say("a key is in English, without accents or spaces, as face_width. gearlib new lists them")
    if re.match(r"[\w.]+\s*:", unquoted):
        return say("a key and its value are joined by =")
    return say("not valid TOML: {complaint}", complaint=complaint[:200])
