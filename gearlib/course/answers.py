"""A student's answers: how a handout records them, and how they are read."""

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gearlib.course.staleness import fingerprint, stale_answers
from gearlib.display.kernel import shell
from gearlib.display.markdown import Text, bullets, literal, paragraphs, verdict
from gearlib.errors import InputError
from gearlib.inputs import did_you_mean
from gearlib.text import quoted, say, short_number
from gearlib.units import parse_quantity

MEDIA_TYPE = "application/vnd.gearlib.answer+json"
_COMMA_EITHER_WAY = re.compile(r"\s*[+-]?[1-9]\d{0,2},\d{3}(?![\d.,]).*")


def readings(name: str, typed: str, unit: str) -> list[float]:
    """The value in the question's unit. 1,250 has two readings, of which the decimal one is first."""
    texts = [typed.replace(",", mark, 1) for mark in (".", "")] if _COMMA_EITHER_WAY.fullmatch(typed) else [typed]
    values = [
        parse_quantity(name, text, "%") / 100 if "%" in text and not unit else parse_quantity(name, text, unit)
        for text in texts
    ]
    if not all(map(math.isfinite, values)):
        raise InputError(name, "{value} is not a finite number", value=quoted(typed))
    return values


def _as_typed(parts: tuple[Any, ...]) -> str:
    """Python takes 57,5 for two whole numbers, which are joined again here."""
    if len(parts) == 2 and all(type(part) is int for part in parts) and not parts[0]:
        return f"?,{parts[1]}"  # the sign of -0,5 is lost by now
    if len(parts) == 1 and isinstance(parts[0], numbers.Real) and not isinstance(parts[0], bool):
        return f"{float(parts[0]):.12g}"
    if all(part is ... or part is None for part in parts):
        return ""
    return ",".join(map(str, parts))[:200]


def _session() -> Mapping[str, Any]:
    """The variables of the notebook, if this is one."""
    return running.user_ns if (running := shell()) else {}


@dataclass(frozen=True, repr=False)
class Recorded:
    name: str
    typed: str
    remark: str
    ran: str = ""  # the cells that had been run, by which a grader sees one that was changed since

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {MEDIA_TYPE: {"name": self.name, "value": self.typed, "ran": self.ran}, "text/plain": self.remark}


class AnswerSheet:
    """Knows what is asked and in which unit, but not what is right.

    Examples
    --------
    >>> from gearlib.course import AnswerSheet
    >>> sheet = AnswerSheet({"d_1": "mm"})
    >>> "Not ready" in str(sheet.check())
    True
    """

    def __init__(self, units: Mapping[str, str]) -> None:
        self._units, self._typed = units, dict[str, str]()
        earlier = _session().get("sheet")
        if isinstance(earlier, AnswerSheet) and earlier._units == units:  # the first cell is run again
            self._typed = earlier._typed

    def _problem(self, name: str) -> str:
        if not self._typed.get(name):
            return say("{name}: no answer yet", name=name)
        try:
            parse_quantity(name, self._typed[name], "%" if "%" in self._typed[name] else self._units[name])
            readings(name, self._typed[name], self._units[name])
        except InputError as error:
            return str(error)
        return ""

    def answer(self, name: str, *value: Any) -> None:
        """Record a number, or a text such as "57,5 mm", in the cell's output."""
        from IPython.display import display

        if name not in self._units:
            raise InputError(quoted(name), say("no such question") + did_you_mean(str(name), self._units))
        typed, unit = _as_typed(value), self._units[name]
        self._typed[name] = typed
        remark = self._problem(name) or f"{name} = {short_number(readings(name, typed, unit)[0], 7)} {unit}"
        history = running.history_manager.input_hist_raw if (running := shell()) else []
        display(Recorded(name, typed, remark, " ".join(dict.fromkeys(map(fingerprint, history[-500:])))))

    def check(self) -> Text:
        """Whether every answer is there, can be read, and is newer than its working."""
        if problems := [literal(problem) for name in self._units if (problem := self._problem(name))]:
            return Text(verdict(False, say("Not ready to hand in.")) + "\n\n" + bullets(problems))
        stale = {name: cause for name, cause in stale_answers(_session().get("In", ())).items() if name in self._units}
        if stale:
            words = "{name} was worked out before {cause} was changed."
            causes = bullets(literal(say(words, name=name, cause=cause)) for name, cause in stale.items())
            advice = say(
                "Restart the kernel and run all cells. If this stays, you only used a name twice, and may hand in."
            )
            return paragraphs(verdict(False, say("Some answers may be out of date.")), causes, advice)
        return Text(
            verdict(True, say("All answers can be read. This does not say that they are right. Save, and hand in."))
        )
