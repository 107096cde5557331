"""What every study declares, and the check that a case can run it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.inputs import Table
from gearlib.quantities import Sheet

T = TypeVar("T")


class ByKind(Mapping[str, T]):
    """A value for each kind of gear set, whose code is loaded only for a case of that kind."""

    def __init__(self, **makers: Callable[[], T]) -> None:
        self._makers = makers

    def __getitem__(self, kind: str) -> T:
        return self._makers[kind]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    needs: Mapping[str, Mapping[str, type[Table]]]  # by kind of gear set, the tables that it reads
    sheets: Mapping[str, type[Sheet]]  # and the results that it gives
    compute: Callable[[Case], Sheet]
    notebooks: Callable[[Case], tuple[str, ...]]
    covers: tuple[str, ...] = ()  # failure modes, as named in `catalogue.FAILURE_MODES`
    also_needs: Callable[[Case], list[str]] = lambda case: []  # keys that only some cases need
    takes_arrays: bool = True
    is_slow: bool = False  # it takes seconds, so a form runs it only when asked
    brings: Callable[[Case], tuple[str, ...]] = lambda case: ()  # studies without which its verdict is not whole
    does_without: Callable[[Case], tuple[str, ...]] = lambda case: ()  # tables that this case need not have
    instead: Callable[[Case], Mapping[str, type[Table]]] = lambda case: {}  # tables that ask less of this case

    def lacking(self, case: Case) -> list[str]:
        return case.missing(self.tables(case).items()) + self.also_needs(case)

    def tables(self, case: Case) -> dict[str, type[Table]]:
        needed = {**self.needs[case.kind], **self.instead(case)}
        return {name: table for name, table in needed.items() if name not in self.does_without(case)}


def arguments(case: Case, tables: Mapping[str, type[Table]]) -> list[Any]:
    """These tables of the case, in order, as a rating function takes them."""
    return [case.table(name, table) for name, table in tables.items()]


def require(case: Case, *studies: Study) -> None:
    """Refuse a case that cannot run these studies, with every missing key at once."""
    case.check_spellings()
    lacking: dict[str, list[str]] = {}
    for study in studies:
        if case.kind not in study.needs:
            reason = 'this study does not apply to kind = "{kind}", only to {kinds}'
            raise InputError(study.name, reason, kind=case.kind, kinds=", ".join(study.needs))
        if keys := study.lacking(case):
            lacking[study.name] = keys
    if lacking:
        keys = list(dict.fromkeys(key for keys in lacking.values() for key in keys))
        raise InputError(", ".join(keys), "missing, but needed for {studies}", studies=", ".join(lacking))
