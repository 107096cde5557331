"""The sheets of an xlsx, ods or xls workbook, with each cell as its user sees it."""

import io
import zipfile

from gearlib.errors import InputError
from gearlib.tables.workbooks.sheets import Worksheet
from gearlib.text import printable

_ZIP, _OLD_OFFICE = b"PK\3\4", b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED, _MOST_IN_ONE_TREE = 200, 25  # MB; only the sheets of an xlsx are read as a stream


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def worksheets(data: bytes, name: str) -> list[Worksheet]:
    kind = "xls" if data.startswith(_OLD_OFFICE) else "ods" if b"opendocument" in data[:200] else "xlsx"
    try:
        if kind == "xls":
            from gearlib.tables.workbooks import xls

            return xls.worksheets(data, name)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sizes = {member.filename: member.file_size / 1e6 for member in archive.infolist()}
        in_trees = sum(
            size for part, size in sizes.items() if part.endswith(("xml", "rels")) and "worksheets/" not in part
        )
        for size, most in ((sum(sizes.values()), _MOST_UNPACKED), (in_trees, _MOST_IN_ONE_TREE)):
            if size > most:
                raise InputError(
                    name, "the workbook is too large: the limit is {most} MB unpacked. Save it as CSV", most=most
                )
        if "content.xml" in sizes:
            from gearlib.tables.workbooks import ods

            return ods.worksheets(data, name)
        from gearlib.tables.workbooks import xlsx

        return xlsx.worksheets(data, name)
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, the XML parser or the library
        reason = "not a readable {kind} workbook ({why}). Save it as xlsx or CSV, without a password"
        raise InputError(name, reason, kind=kind, why=printable(str(error)[:100])) from None
