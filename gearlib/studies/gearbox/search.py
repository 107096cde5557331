"""A train of cylindrical stages for a duty and a total ratio: several splits of it, each stage searched in turn."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.reading import with_stages
from gearlib.errors import Findings, InputError
from gearlib.search.searching import keys_of
from gearlib.studies import search
from gearlib.studies.catalogue import is_open, without_capacity
from gearlib.studies.gearbox.meshes import Drive, Mesh, places_in
from gearlib.studies.gearbox.whole import input_torque
from gearlib.train.inputs import TrainSearch
from gearlib.train.ratios import lightest_split
from gearlib.train.sheets import Gearbox, Proposal

_LEANS = (1.0, 0.85, 1.15, 0.7, 1.3)  # on the first stage's ratio, from the split that theory finds lightest
_FREEDOM = 3.0  # per cent, on the ratio of a stage that is not the last
_TRIES = 3
_MOST_FOR_TWO = 30.0
_SHAFT_STRESS = 40.0  # MPa of torsion; assumed, for the thickness of the shaft that a wheel must clear
_SIZES = ("teeth", "profile_shift", "tip_diameter", "tooth_thickness")


def open_train(case: Case) -> Case:
    """The case with as many stages as are sought. A lone stage is the pattern for all."""
    wanted = case.table("search", TrainSearch).checked("search", Findings())
    count = int(wanted.stages or (len(case.stages) if case.stages[1:] else 2 + (wanted.ratio > _MOST_FOR_TWO)))
    if set(case.stages) != {"cylindrical"} or len(case.stages) not in (1, count) or count > 3:
        raise InputError(
            "stage", "the search is for two or three cylindrical stages. Give one for each, or one for all"
        )
    stages = case.to_dict()["stage"]
    return with_stages(case, stages * (count // len(stages))).with_values({"iso6336": {}})


def _duty(case: Case, number: int, T_in: float, drive: Drive, ratio: float, tolerance: float) -> Mesh:
    name = f"stage{number}"
    if case[f"{name}.input"] == "wheel" or case[f"{name}.load.driver"] == "wheel" or f"{name}.search.ratio" in case:
        raise InputError(name, "the search is for a reducer, and chooses each stage's ratio itself")
    own = (
        table
        for table in schema.TABLES["cylindrical"]
        if f"{name}.{table}" in schema.TABLES[case.layout] and table != "load"
    )
    mesh = Mesh.of(case, number, "cylindrical", places_in(number, own))
    mesh.put_under(case, T_in, drive)
    mesh.set({"search.ratio": ratio, "search.ratio_tolerance": tolerance})
    return mesh


def _train(case: Case, T_in: float, split: list[float], r: Proposal) -> Iterator[dict[str, Any]]:
    """Of each stage, the lightest design whose output shaft clears the wheel before it; it ends where there is none."""
    drive, reach = Drive(), 0.0
    for number in range(1, len(split) + 1):
        is_last = number == len(split)
        ratio = case["search.ratio"] / drive.torque / float(np.prod(split[number:]))
        if not 1 <= ratio <= 12:
            return
        mesh = _duty(case, number, T_in, drive, ratio, case["search.ratio_tolerance"] if is_last else _FREEDOM)
        shaft = np.cbrt(2000 * T_in * drive.torque * ratio / (np.pi * _SHAFT_STRESS))
        if reach:
            mesh.set({"search.min_centre_distance": max(reach + shaft, mesh.case["search.min_centre_distance"] or 0)})
        with mesh.blamed():
            found = search.study_search(mesh.case)
        r.rated += found.rated
        if not found.front:
            return
        row = found.front[0]
        yield row
        u = row["z_2"] / row["z_1"]
        drive, reach = drive.geared(u), row["a"] * u / (1 + u) + row["m_n"] * (1 + max(row["x_2"], 0))


def _summary(rows: list[dict[str, Any]], whole: Gearbox) -> dict[str, Any]:
    sums = {name: sum(row[name] for row in rows) for name in ("mass", "a")}
    teeth, modules = " ".join(f"{row['z_1']}/{row['z_2']}" for row in rows), [row["m_n"] for row in rows]
    return {"ratio": whole.ratio, **sums, "teeth": teeth, "modules": modules, "margin": whole.margin}


def _safer(duty: Case, whole: Gearbox) -> Any:
    """A stage is searched alone, and the other gear on its shaft then tilts it. So it aims higher by what it lacked."""
    higher = {}
    for (n, margin), name in itertools.product(whole.margins.items(), ("S_Hmin", "S_Fmin")):
        if margin < 1:
            key = f"stage{n}.iso6336.{name}"
            higher[key] = min(1.02 / margin * duty[key if key in duty else f"iso6336.{name}"], 10)
    return duty.with_values(higher) if higher else None


def proposed(case: Case) -> Proposal:
    if "load.output_torque" in case:
        raise InputError("load.output_torque", "a search needs the torque or the power at the input")
    r, given = Proposal(), open_train(case)
    duty = given.without(*(key for key in given.values if key.endswith(_SIZES) and not is_open(given)))
    T_in, count = input_torque(case), len(duty.stages)
    r.rated, ideal, trains, failed = 0, lightest_split(case["search.ratio"], count), {}, ""
    for lean in _LEANS:
        split = ideal * np.r_[lean, np.full(count - 1, lean ** (-1 / (count - 1)))]
        tried = duty
        for _ in range(_TRIES):
            if len(rows := list(_train(tried, T_in, split.tolist(), r))) < count:
                break
            keys = {
                f"stage{n}.{key}": value
                for n, row in enumerate(rows, 1)
                for key, value in keys_of(row, f"stage{n}.mesh.centre_distance" in duty).items()
            }
            results = without_capacity(design(given, keys), "gearbox")
            if results.passed:
                trains[repr(keys)] = (_summary(rows, results["gearbox"]), keys)
                break
            failed = failed or next(check.account for check in results.checks if not check.passed)
            if (tried := _safer(tried, results["gearbox"])) is None:
                break
    ranked = sorted(trains.values(), key=lambda train: train[0]["mass"])
    r.front, r.designs = [row for row, _ in ranked], [keys for _, keys in ranked]
    message = (
        "No train meets every constraint."
        if not failed
        else "Each stage can be found, but the whole train fails: {check}."
    )
    r.findings.warn(not ranked, "infeasible", message, check=failed)
    if ranked:
        r.best, r.ratio, r.mass, r.a = r.designs[0], *(r.front[0][name] for name in ("ratio", "mass", "a"))
    return r.finished()


def design(case: Case, keys: dict[str, float]) -> Case:
    train = open_train(case)
    gone = [key for key in train.values if key.endswith(_SIZES)] + [
        table for table in train.tables if table.endswith("search")
    ]
    return train.without(*gone).with_values(keys)
