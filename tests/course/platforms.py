"""Stand-ins for the platforms: their exports, their downloads, and their own rules for reading an upload.

The rules are those of Moodle's importziplib.php and importgradeslib.php, and of Canvas's gradebook_importer.rb and
its re-upload of submissions. The students are made up.
"""

import csv
import io
import json
import re
import zipfile

from gearlib.course.answers import MEDIA_TYPE
from tests.helpers import ROOT

_LISTS = {path.stem: path.read_text("utf-8") for path in (ROOT / "tests" / "files" / "class_lists").iterdir()}
MOODLE = {code: _LISTS[f"moodle-{code}"] for code in ("en", "fr")}
CANVAS, BRIGHTSPACE, BLACKBOARD = _LISTS["canvas"], _LISTS["brightspace"], _LISTS["blackboard"]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return content.getvalue()


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def filled(handout, answers, as_colab=False):
    """The handout as Jupyter saves it once these answers, held in variables, are recorded."""
    notebook = json.loads(handout)
    for cell in notebook["cells"]:
        if (call := re.match(r'sheet.answer\("(\w+)"', cell["source"])) and call[1] in answers:
            name, value = call[1], answers[call[1]]
            data = {"text/plain": f"{name} = {value:.7g}", MEDIA_TYPE: {"name": name, "value": f"{value:.12g}"}}
            cell |= {
                "source": f'sheet.answer("{name}", {name})',
                "outputs": [{"output_type": "display_data", "data": data}],
            }
        if as_colab:
            cell["source"] = cell["source"].splitlines(keepends=True)
    return json.dumps(notebook | ({"metadata": {"colab": {}}} if as_colab else {})).encode()


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def moodle_takes_files(path):
    taken = {}
    for name, content in entries(path).items():
        _, participant, kind, plugin, _ = name.split("/")[0].split("_", 4)
        assert (kind, plugin) == ("assignsubmission", "file")
        taken[int(participant)] = content
    return taken


def moodle_takes_marks(path, code):
    headers, *body = rows(path)
    wanted = {
        "en": ("Identifier", "Grade", "Last modified (grade)", "Participant "),
        "fr": ("Identifiant", "Note", "Dernière modification (note)", "Participant"),
    }[code]
    id_, grade, _ = map(headers.index, wanted[:3])
    return {int(row[id_][len(wanted[3]) :]): float(row[grade]) for row in body if row[grade]}


def canvas_takes_files(path):
    return {tuple(int(p) for p in name.split("_") if p.isdigit())[:2]: file for name, file in entries(path).items()}


def canvas_takes_marks(path):
    headers, possible, *body = rows(path)
    assert (
        headers[:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"] and "Points Possible" in possible[0]
    )
    return headers[5], float(possible[5]), {int(row[1]): float(row[5]) for row in body if row[5]}
