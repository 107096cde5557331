"""The case as a function of its random variables: the chain of misalignment, then the library's own ISO 6336 rating."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.errors import Findings, InputError
from gearlib.geometry import Gear, Mesh, flank_tolerances
from gearlib.geometry.cylindrical import meshing_geometry
from gearlib.numerics import GEARS, Array, Num
from gearlib.probability import Distribution, LogNormal, Normal
from gearlib.probability.distributions import Cosine
from gearlib.rating.iso6336 import Duty, Method, Rating
from gearlib.scatter.chain import PHASED, Tolerancing, misalignment_terms
from gearlib.studies.iso6336 import rating_of
from gearlib.text import say

MODES = (("H", 0), ("H", 1), ("F", 0), ("F", 1))
_PHASE, _SCALED = "phase:", "tolerance:"  # variables that are no key of the case


def short_name(name: str) -> str:
    """A variable's name without the parts that a reader can do without."""
    return name.removeprefix("misalignment.").removeprefix("iso6336.").replace(".material", "").replace("_shaft", "")


class Variable(NamedTuple):
    """`place` is a case key, with the index of one value if the key takes two."""

    place: tuple[str, int | None]
    distribution: Distribution
    origin: str = "given"

    @property
    def name(self) -> str:
        key, index = self.place
        if key.startswith((_PHASE, _SCALED)):
            return key.partition(":")[2] + (".phase" if key.startswith(_PHASE) else "")
        return key if index is None else f"{key}.{schema.declaration('cylindrical', key).halves[index]}"

    @property
    def short_name(self) -> str:
        return short_name(self.name)

    @property
    def is_phase(self) -> bool:
        return self.place[0].startswith(_PHASE)

    @property
    def unit(self) -> str:
        key = self.place[0]
        return (
            ""
            if self.is_phase
            else "tolerances"
            if key.startswith(_SCALED)
            else schema.declaration("cylindrical", key).unit
        )


class Evaluation(NamedTuple):
    rating: Rating
    terms: dict[str, Num]

    @property
    def margins(self) -> Array:
        """The logarithms of the four safeties, in the order of `MODES`."""
        return np.asarray(np.log(np.broadcast_arrays(*self.rating.S_H, *self.rating.S_F)))


@dataclass(frozen=True)
class Model:
    case: Case
    variables: tuple[Variable, ...]
    fixed: Mapping[str, Any]  # values to use in place of the case's
    torque_factor: Num = 1.0  # on the torque or the power, whether random or not

    @classmethod
    def of(cls, case: Case) -> "Model":
        given = [Variable(place, distribution) for place, distribution in case.distributions.items()]
        variables = [*sorted(given, key=lambda variable: variable.name), *_strengths(case), *_of_the_chain(case)]
        if not variables:
            reason = (
                "no input is random. Give one as a distribution, or describe the shafts, or give "
                "reliability.contact_cov"
            )
            raise InputError("misalignment", reason)
        return cls(case, tuple(variables), {})

    @property
    def distributions(self) -> list[Distribution]:
        return [variable.distribution for variable in self.variables]

    @property
    def means(self) -> list[float]:
        return [distribution.mean for distribution in self.distributions]

    @property
    def has_chain(self) -> bool:
        return _has_chain(self.case)

    @property
    def chain_is_used(self) -> bool:
        return self.has_chain and not any(f"iso6336.{key}" in self.case for key in ("F_betax", "F_betay", "K_Hbeta"))

    def with_values(self, values: Mapping[str, Any]) -> "Model":
        return replace(self, fixed={**self.fixed, **values})

    @property
    def fixed_case(self) -> Case:
        """The case with the fixed values in place, and the random ones at their means."""
        return replace(self.case, values={**self.case.values, **self.fixed})

    def from_normal(self, u: Array) -> list[Array]:
        return [distribution.from_normal(row) for distribution, row in zip(self.distributions, u, strict=True)]

    def _case_at(self, values: Sequence[Num]) -> tuple[Case, dict[str, Num]]:
        settings, others = dict(self.case.values), {}
        for ((key, index), _, _), value in zip(self.variables, values, strict=True):
            if key.startswith((_PHASE, _SCALED)):
                others[key] = value
            elif index is None:
                settings[key] = value
            else:
                settings[key] = (value, settings[key][1]) if index == 0 else (settings[key][0], value)
        settings |= self.fixed
        settings |= {key: settings[source] for key, source in self.case.ties.items() if key not in self.fixed}
        load = "load.torque" if "load.torque" in settings else "load.power"
        settings[load] = settings[load] * self.torque_factor
        return replace(self.case, values=settings), others

    @np.errstate(all="ignore")
    def terms(self, values: Sequence[Num]) -> dict[str, Num]:
        return _terms(*self._case_at(values)) if self.has_chain else {}

    @np.errstate(all="ignore")
    def evaluate(self, values: Sequence[Num]) -> Evaluation:
        case, others = self._case_at(values)
        terms = _terms(case, others) if self.has_chain else {}
        if self.chain_is_used and "iso6336.F_betax" not in self.fixed:
            case = replace(case, values={**case.values, "iso6336.F_betax": abs(sum(terms.values()))})
        return Evaluation(rating_of(case), terms)

    def margins(self, *values: Array) -> Array:
        """Always one column per sample, even if no variable reaches the safeties."""
        return np.broadcast_to(self.evaluate(values).margins.reshape(4, -1), (4, np.size(values[0])))

    def listing(self) -> list[dict[str, Any]]:
        return [
            {"name": v.name, "distribution": str(v.distribution), "unit": say(v.unit), "origin": say(v.origin)}
            for v in self.variables
        ]


def _has_chain(case: Case) -> bool:
    return any(case.holds(f"misalignment.{gear}_shaft") for gear in GEARS)


def _strengths(case: Case) -> list[Variable]:
    """ISO's limits are 1 % quantiles, so a coefficient of variation puts the mean above them."""
    variables = []
    family = Normal if case["reliability.strength_distribution"] == "normal" else LogNormal
    for limit, symbol in (("contact", "sigma_Hlim"), ("bending", "sigma_Flim")):
        cov = case[f"reliability.{limit}_cov"]
        for i, gear in enumerate(GEARS if cov is not None else ()):
            key = f"{gear}.material.{limit}_limit"
            if any(place[0] in (key, f"{gear}.material.hardness") for place in case.distributions):
                raise InputError(f"reliability.{limit}_cov", "not possible, since {key} already scatters", key=key)
            quantile = float(getattr(rating_of(case), symbol)[i])
            variables.append(
                Variable((key, None), family.with_quantile(quantile, 0.01, cov), "from ISO's 1 % quantile")
            )
    return variables


def _of_the_chain(case: Case) -> list[Variable]:
    variables = []
    for gear in GEARS if _has_chain(case) else ():
        shaft = f"misalignment.{gear}_shaft"
        if f"{shaft}.helix_error" not in case:
            variables.append(Variable((f"{_SCALED}{shaft}.helix_error", None), Normal(0, 1 / 3), "assumed"))
        for name in PHASED:
            key, _, end = name.partition(".")
            size = case[f"{shaft}.{key}"]
            if np.broadcast_to(size, 2)["AB".find(end)]:
                variables.append(Variable((f"{_PHASE}{shaft}.{name}", None), Cosine(), "assumed"))
    return variables


def _terms(case: Case, others: Mapping[str, Num]) -> dict[str, Num]:
    pair = meshing_geometry(case.table("mesh", Mesh), case.table("pinion", Gear), case.table("wheel", Gear))
    method, found = case.table("iso6336", Method), Findings()
    helix_errors = {}
    for i, gear in enumerate(GEARS):
        if (scaled := others.get(f"{_SCALED}misalignment.{gear}_shaft.helix_error")) is not None:
            allowed = flank_tolerances(
                pair.gears[i].accuracy_class, pair.m_n, pair.d[i], pair.gears[i].face_width, method.tolerance_edition
            )
            helix_errors[f"misalignment.{gear}_shaft.helix_error"] = scaled * allowed.f_Hbeta
    setup = (
        replace(case, values={**case.values, **helix_errors})
        .table("misalignment", Tolerancing)
        .checked("misalignment", found)
    )
    duty = case.table("load", Duty)
    T_1 = duty.T_1 * method.entered.get("K_A", duty.application_factor) * method.K_gamma
    phases = {key.removeprefix(f"{_PHASE}misalignment."): value for key, value in others.items()}
    terms = misalignment_terms(pair, T_1, setup, phases, found)
    if found.refusals:
        terms = {name: np.where(found.refused, np.nan, term) for name, term in terms.items()}
    return terms
