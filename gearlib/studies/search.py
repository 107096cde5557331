"""The search for a cylindrical pair that meets a duty."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases.case import Case
from gearlib.errors import Findings, InputError
from gearlib.inputs import Table
from gearlib.numerics import GEARS, Array, PerGear, blocks
from gearlib.rating.iso6336 import Rating
from gearlib.search import judging
from gearlib.search.sheets import OpenGear, OpenMesh, Search, SearchResult
from gearlib.search.space import Space
from gearlib.studies import iso6336
from gearlib.studies.parallel import shared_out
from gearlib.studies.spectrum import study_spectrum
from gearlib.studies.study import Study, require
from gearlib.text import say

_BLOCK, _TASK = 65_536, 500_000  # designs
_FIXABLE = {"mesh.module": "search.modules", "mesh.helix_angle": "search.helix_angles"}
_FIXABLE |= {f"{gear}.profile_shift": f"search.{gear}_shifts" for gear in GEARS}
_FIXABLE |= {f"{gear}.face_width": "search.face_widths" for gear in GEARS}
_NOT_FIXABLE = (
    "mesh.diametral_pitch",
    "mesh.transverse_module",
    "wheel.teeth",
    "pinion.tip_diameter",
    "wheel.tip_diameter",
)
_OF_ONE_DESIGN = ("tip_diameter", "profile_shift")


class _Tally(NamedTuple):
    first: Array  # for each constraint, the designs that it is the first to rule out
    broken: Array  # and all that break it
    front: Array

    def joined(self, other: "_Tally") -> "_Tally":
        front = judging.pareto_front(np.hstack([self.front, other.front]))
        return _Tally(self.first + other.first, self.broken + other.broken, front)


def _nothing() -> _Tally:
    counts = np.zeros(len(judging.CONSTRAINTS))
    return _Tally(counts, counts, np.empty((4, 0)))


def _with_fixed_sizes(case: Case) -> Case:
    """In a duty without gears, a size that is given is fixed. In a whole design it is only the present one."""
    if "pinion.teeth" in case:
        return case
    for key in filter(case.__contains__, _NOT_FIXABLE):
        raise InputError(key, "a search cannot keep this value. Remove it, and use the lists of [search]")
    for key, listed in _FIXABLE.items():
        if key in case:
            if listed in case and case[listed] != (case[key],):
                raise InputError(key, "give only one of {keys}", keys=f"{key}, {listed}")
            case = case.with_values({listed: [case[key]]})
    return case


def _duty(case: Case) -> Case:
    """The case without what the search chooses."""
    return case.without(*(f"{gear}.{key}" for gear in ("pinion", "wheel") for key in _OF_ONE_DESIGN))


@np.errstate(all="ignore")
def _tally(case: Case, search: Search, space: Space, forms: range) -> _Tally:
    """The widths are a second axis, so that each tooth form is computed once."""
    total, widths = _nothing(), np.arange(space.widths.size)[:, None]
    for block in blocks(len(forms), max(_BLOCK // widths.size, 1)):
        form = np.arange(forms.start + block.start, forms.start + block.stop)
        r = iso6336.rating_of(case.with_values(space.keys(form, widths))).unfinished()
        impossible, *others = judging.violations(r, search).values()
        rated = np.ones((widths.size, form.size), bool) & ~impossible
        left, first = rated.copy(), [np.count_nonzero(~rated)]
        broken = first + [np.count_nonzero(rated & where) for where in others]
        for where in others:
            first.append(np.count_nonzero(left & where))
            left &= np.logical_not(where)
        size = judging.mass(r) if search.objective == "mass" else r.pair.a
        columns = (size, judging.margin(r), judging.sliding(r), form * widths.size + widths)
        designs = np.array([np.broadcast_to(values, left.shape)[left] for values in columns])
        total = total.joined(_Tally(np.array(first), np.array(broken), designs))
    return total


def study_search(case: Case) -> SearchResult:
    require(case, STUDY)
    search = _with_fixed_sizes(case).table("search", Search).checked("search", Findings())
    space, duty = Space.of(search, "mesh.centre_distance" in case), _duty(case)
    step, total = max(_TASK // space.widths.size, 1), _nothing()
    tasks = [range(start, min(start + step, space.forms)) for start in range(0, space.forms, step)]
    for part in shared_out(partial(_tally, duty, search, space), tasks, say("Rating")):
        total = total.joined(part)

    r = SearchResult()
    r.candidates, r.rated, r.feasible = (
        space.size,
        int(space.size - total.first[0]),
        int(space.size - total.first.sum()),
    )
    r.constraints = [
        {"name": name, "removed": int(first), "broken": int(broken)}
        for name, first, broken in zip(judging.CONSTRAINTS, total.first, total.broken, strict=True)
    ]
    keys = space.keys(*np.divmod(total.front[3].astype(int), space.widths.size))
    r.front = _described(iso6336.rating_of(duty.with_values(keys))) if r.feasible else []
    if r.feasible:
        _fill_best(r, case)
    else:
        last = max(i for i, count in enumerate(total.first) if count)
        message = "No design meets every constraint. The last ones fell to: {name}."
        r.findings.warn(True, "infeasible", message, name=say(list(judging.CONSTRAINTS.values())[last]))
    tips = total.first[list(judging.CONSTRAINTS).index("tips")]
    message = (
        "Most of these ring gears strike the pinion's fillets. Try shorter tips, as wheel.basic_rack.addendum = 0.8."
    )
    r.findings.warn(case["mesh.internal"] and tips > r.rated / 2, "ring_tips", message)
    return r.finished()


def _described(r: Rating) -> list[dict[str, Any]]:
    pair = r.pair
    columns = {"m_n": pair.m_n, "z_1": pair.z.pinion, "z_2": pair.z.wheel, "beta": pair.mesh.helix_angle}
    columns |= {"x_1": pair.x.pinion, "x_2": pair.x.wheel, "b": pair.b, "a": pair.a, "mass": judging.mass(r)}
    columns |= {
        "S_H": np.minimum(*r.S_H),
        "S_F": np.minimum(*r.S_F),
        "margin": judging.margin(r),
        "zeta": judging.sliding(r),
    }
    rows = zip(*(np.broadcast_to(values, r.shape).tolist() for values in columns.values()), strict=True)
    warned = [(w.code, np.broadcast_to(w.where, r.shape)) for w in r.warnings]
    return [
        dict(zip(columns, row, strict=True))
        | {"z_1": int(row[1]), "z_2": int(row[2])}
        | {"warnings": " ".join(dict.fromkeys(code for code, where in warned if where[i]))}
        for i, row in enumerate(rows)
    ]


def _keys(case: Case, row: dict[str, Any]) -> dict[str, float]:
    keys = {"mesh.module": row["m_n"], "mesh.helix_angle": row["beta"], "pinion.teeth": row["z_1"]}
    keys |= {"wheel.teeth": row["z_2"], "pinion.profile_shift": row["x_1"]}
    keys |= {} if "mesh.centre_distance" in case else {"wheel.profile_shift": row["x_2"]}
    return keys | {"pinion.face_width": row["b"], "wheel.face_width": row["b"]}


def chosen_design(case: Case, found: SearchResult, number: int = 1) -> Case:
    """A design of the front as a case of its own; number 1 is the best."""
    if not found.front:
        raise InputError("search", found.warnings[0].message)
    if not 1 <= number <= len(found.front):
        raise InputError("design", "the front has the designs 1 to {count}", count=len(found.front))
    return _duty(case).without("search").with_values(_keys(case, found.front[number - 1]) | {"iso6336": {}})


def _fill_best(r: SearchResult, case: Case) -> None:
    row, best = r.front[0], chosen_design(case, r)
    rating = iso6336.rating_of(best)
    r.findings, r.best = Findings(rating.findings), _keys(case, row)
    r.m_n, r.beta, r.b, r.a, r.mass, r.zeta = (row[key] for key in ("m_n", "beta", "b", "a", "mass", "zeta"))
    r.z, r.x, r.S_H, r.S_F = PerGear(row["z_1"], row["z_2"]), rating.pair.x, rating.S_H, rating.S_F
    if "spectrum" in case.tables:
        under_spectrum = study_spectrum(best)
        r.spectrum_checks = under_spectrum.checks()
        message = (
            "The search uses the nominal load; the spectrum only checks its best design. To size for it, try a "
            "load.application_factor of {K_A}."
        )
        r.findings.warn(True, "unused_input", message, K_A=round(under_spectrum.K_A_equivalent, 2))


TABLES: dict[str, type[Table]] = iso6336.TABLES | {
    "mesh": OpenMesh,
    "pinion": OpenGear,
    "wheel": OpenGear,
    "search": Search,
}
STUDY = Study(
    "search",
    "Design search",
    {"cylindrical": TABLES},
    {"cylindrical": SearchResult},
    study_search,
    lambda case: ("07_design_search",),
    covers=iso6336.STUDY.covers,
    also_needs=iso6336.also_needs,
    takes_arrays=False,
)
