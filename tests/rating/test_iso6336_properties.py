"""Seeded properties that hold for any pair."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearlib import InputError
from gearlib.geometry import Mesh
from gearlib.machine.materials import CATALOGUE
from gearlib.rating.iso6336 import Duty, Lubricant, Material, Method, RatedGear, rate, with_capacity

numbers = st.fixed_dictionaries(
    {
        "m_n": st.floats(0.5, 30),
        "alpha": st.floats(17.5, 25),
        "beta": st.floats(0, 35),
        "z_1": st.integers(14, 60),
        "more": st.integers(35, 150),
        "x_1": st.floats(0, 0.5),
        "x_2": st.floats(-0.4, 0),
        "width": st.floats(4, 25),
        "grade": st.integers(1, 11),
        "Rz": st.floats(0.5, 30),
        "log_T": st.floats(-1, 5),
        "log_n": st.floats(-1, 4.5),
        "log_life": st.floats(-2, 6),
    }
)
choices = st.fixed_dictionaries(
    {
        "internal": st.booleans(),
        "materials": st.tuples(*[st.sampled_from([grade.name for grade in CATALOGUE])] * 2),
        "edition": st.sampled_from(["2006", "2006-original", "2019"]),
        "dynamic_method": st.sampled_from("BC"),
        "limited_pitting": st.booleans(),
    }
)


def rating_of(n, c, **entered):
    shared = {"face_width": n["width"] * n["m_n"], "accuracy_class": n["grade"]}
    shared |= {"flank_roughness": n["Rz"], "root_roughness": n["Rz"]}
    return rate(
        Mesh(module=n["m_n"], pressure_angle=n["alpha"], helix_angle=n["beta"], internal=c["internal"]),
        RatedGear(teeth=n["z_1"], profile_shift=n["x_1"] + 0.1, material=Material(name=c["materials"][0]), **shared),
        RatedGear(
            teeth=n["z_1"] + n["more"],
            profile_shift=n["x_2"] - 0.3 * c["internal"],
            material=c["materials"][1],
            cutter_teeth=25 if c["internal"] else None,
            **shared,
        ),
        Duty(torque=10.0 ** n["log_T"], speed=10.0 ** n["log_n"], life=10.0 ** n["log_life"]),
        Lubricant(viscosity=220),
        Method(**{key: c[key] for key in ("edition", "dynamic_method", "limited_pitting")}, entered=entered),
    )


def leaves(sheet):
    for key in type(sheet).outputs():
        value = getattr(sheet, key, None)
        for i, part in enumerate(value if isinstance(value, tuple) else [value]):
            if part is not None and np.asarray(part).dtype.kind in "fi":
                yield (key, i), part


@settings(max_examples=300)
@given(numbers, choices)
def test_no_valid_input_gives_nan(n, c):
    rating = rating_of(n, c)
    for sheet in (rating, rating.pair):
        assert [key for key, value in leaves(sheet) if not math.isfinite(value)] == []
    assert min(rating.K_v, rating.K_Hbeta, rating.K_Halpha, rating.K_Falpha) >= 1


@settings(max_examples=25)
@given(st.lists(numbers, min_size=2, max_size=5), choices)
def test_arrays_equal_scalars(designs, c):
    together = dict(
        leaves(with_capacity(rating_of({key: np.array([n[key] for n in designs]) for key in designs[0]}, c)))
    )
    for i, n in enumerate(designs):
        for key, alone in leaves(with_capacity(rating_of(n, c))):
            assert np.broadcast_to(together[key], len(designs))[i] == pytest.approx(alone, rel=1e-8, abs=1e-12), key


@given(numbers, choices)
def test_a_vanishing_helix_meets_the_spur_result(n, c):
    spur, almost = rating_of(n | {"beta": 0}, c), rating_of(n | {"beta": 1e-9}, c)
    assert (*almost.S_H, *almost.S_F) == pytest.approx((*spur.S_H, *spur.S_F), rel=1e-7)


@given(numbers, choices)
def test_nominal_stresses_go_with_the_torque_and_its_root(n, c):
    light, heavy = rating_of(n, c), rating_of(n | {"log_T": n["log_T"] + 2}, c)
    assert heavy.sigma_H0 == pytest.approx(10 * light.sigma_H0)
    assert heavy.sigma_F0.wheel == pytest.approx(100 * light.sigma_F0.wheel)


@settings(max_examples=40)
@given(numbers, choices)
def test_the_capacity_agrees_with_the_verdict(n, c):
    def is_safe(rating):
        return all(check.passed for check in rating.safeties())

    rating = with_capacity(rating_of(n, c))
    assert is_safe(rating) == (rating.T_permissible >= rating.T_1)
    assert rating.passed == all(check.passed for check in rating.checks())
    if rating.T_permissible > 1e-5:
        assert is_safe(rating_of(n | {"log_T": math.log10(rating.T_permissible) - 1e-9}, c))
        assert not is_safe(rating_of(n | {"log_T": math.log10(rating.T_permissible) + 1e-6}, c))


def test_wild_designs_are_refused_or_finite_and_arrays_agree():
    rng, count = np.random.default_rng(6336), 400
    spans = {"m_n": (0.1, 50), "alpha": (10, 35), "beta": (0, 60), "x_1": (-1.5, 2), "x_2": (-1.5, 2), "width": (1, 40)}
    spans |= {"Rz": (0.1, 90), "log_T": (-3, 8), "log_n": (-3, 5), "log_life": (-5, 7)}
    n = {key: rng.uniform(*span, count) for key, span in spans.items()}
    n |= {"z_1": rng.integers(4, 80, count), "more": rng.integers(0, 90, count), "grade": rng.integers(0, 13, count)}
    for internal, edition in ((False, "2006"), (True, "2006"), (True, "2019")):
        c = {"internal": internal, "materials": ("16MnCr5", "C45"), "edition": edition}
        c |= {"dynamic_method": "B", "limited_pitting": False}
        together = rating_of(n, c)
        assert 20 < np.isfinite(together.S_F.wheel).sum() < count
        for i, reason in enumerate(together.reasons):
            try:
                alone = rating_of({key: values[i] for key, values in n.items()}, c)
            except InputError as error:
                assert reason.partition(":")[0] == error.key
                assert np.isnan(together.S_H.pinion[i])
            else:
                assert together.S_F.wheel[i] == pytest.approx(alone.S_F.wheel)
                assert min(*alone.S_H, *alone.S_F) > 0
