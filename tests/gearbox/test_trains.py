import json

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import gearlib
from gearlib.cases import schema
from gearlib.cases.reading import with_settings
from gearlib.cases.starters import starter_text
from gearlib.cases.writing import template
from gearlib.train.ratios import lightest_split, volume
from tests.gearbox.trains import REDUCER, WINCH, as_gearbox, failed, train
from tests.verdicts.machines import OTHER

MIXED = ("bevel", "cylindrical", "planetary")


@pytest.mark.parametrize("name", ["iso_tr_example1", "reducer_spectrum", "bevel_drive", "agma_spur", "test_rig"])
def test_a_gearbox_of_one_stage_equals_the_pair(name):
    pair = gearlib.calculate(gearlib.load_case(name))
    whole = gearlib.calculate(as_gearbox(pair.case))
    assert list(whole.stages[0]) == list(pair) and whole.passed == pair.passed
    for study, sheet in pair.items():
        ours, theirs = (
            one.to_frame().value.map(lambda x: x if isinstance(x, str) else f"{x:.8g}")
            for one in (whole.stages[0][study], sheet)
        )
        assert ours.to_dict() == theirs.to_dict()


def test_a_worm_stage_equals_the_set_from_either_torque():
    alone = gearlib.study_worm_rating(gearlib.load_case("worm_reducer"))
    oil = dict(gearlib.load_case("worm_reducer").to_dict()["lubricant"])
    for load in ({"output_torque": alone.T_2}, {"torque": alone.T_1}):
        whole = gearlib.calculate(train("worm", lubricant=oil, load=load | {"speed": alone.n_1, "life": alone.life}))
        assert (whole["gearbox"].eta, whole["gearbox"].T_out) == pytest.approx((alone.eta, alone.T_2))
        assert whole.stages[0]["worm_rating"].S_W == pytest.approx(alone.S_W)


@pytest.mark.parametrize("stages", [MIXED, ("worm", "cylindrical"), ("planetary", "planetary", "worm")])
@pytest.mark.parametrize("load", [{"load__power": 2}, {"load__output_torque": 900}])
def test_the_power_balances_from_shaft_to_shaft(stages, load):
    results = gearlib.calculate(train(*stages, **load))
    whole, flow = results["gearbox"], results["gearbox"].to_frame("flow")
    assert whole.T_out * whole.n_out * np.pi / 30000 + whole.P_loss == pytest.approx(whole.P_in)
    assert (flow.T_out * flow.n_out).tolist() == pytest.approx((flow.eta * flow.T_in * flow.n_in).tolist())
    assert (whole.ratio, whole.eta) == pytest.approx((flow.ratio.prod(), flow.eta.prod())) and all(
        flow.T_rated >= flow.T_in * (1 - 1e-9)
    )
    assert whole.P_in == pytest.approx(2) if "load__power" in load else whole.T_out == pytest.approx(900)
    assert list(json.loads(json.dumps(results.to_dict(), allow_nan=False))) == [
        "gearbox",
        "stages",
        "warnings",
        "verdict",
    ]


def test_each_stage_is_rated_as_the_pair_under_its_share_of_every_load():
    bins = [{"power": 4, "cycles": 2e7}, {"torque": -25, "speed": 700, "hours": 900}]
    case = train("bevel", "cylindrical", spectrum__bins=bins, load__peak_torque=70, load__cycles=3e8)
    levels = [{"power": 4, "cycles": 1e7}, {"torque": -50, "speed": 350, "hours": 900}]
    duty = {"torque": 40, "speed": 725, "cycles": 1.5e8, "peak_torque": 140}
    pair = gearlib.load_case(case.to_dict()["stage"][1] | {"load": duty, "lubricant": {"viscosity": 220}})
    ours, alone = gearlib.calculate(case).stages[1], gearlib.calculate(pair.with_values({"spectrum.bins": levels}))
    assert [check.value for check in ours.checks] == pytest.approx([check.value for check in alone.checks])


def test_a_stage_may_be_driven_from_its_wheel_in_either_spelling():
    ratios = [
        gearlib.study_gearbox(train("cylindrical", **{key: "wheel"})).ratio
        for key in ("stage1__input", "stage1__load__driver")
    ]
    assert ratios == pytest.approx([1 / gearlib.study_gearbox(train("cylindrical")).ratio] * 2)


def test_the_permissible_torque_is_where_the_weakest_gear_fails():
    case = train(*MIXED, load__torque=24)
    whole = gearlib.study_gearbox(case)
    bent = gearlib.study_gearbox(REDUCER).T_permissible
    assert not any("Stage" in label for label in failed(REDUCER.with_values({"load.torque": 0.999 * bent})))
    assert not failed(case.with_values({"load.torque": 0.999 * whole.T_permissible}))
    (label,) = failed(case.with_values({"load.torque": 1.03 * whole.T_permissible}))
    assert label.startswith("Stage 3") and "sun" in label and whole.weakest == "the sun of stage 3"


def test_no_gearbox_passes_on_some_of_its_stages():
    case = train("cylindrical", "bevel")
    assert not failed(case) and failed(case.without("stage2.iso10300")) == ["Every stage is rated"]
    assert not gearlib.calculate(case, "geometry").checks
    assert "Every stage is rated" in failed(REDUCER.without("iso6336"))  # whose bearings alone would pass
    unsafe = case.with_values({"stage2.pinion.shaft.clearance": 90})
    assert failed(unsafe) == ["Every value that could lower a safety is used"]
    assert gearlib.calculate(unsafe).checks[-1].why.startswith("stage2.pinion.shaft.clearance")


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"stage3.mesh.module": 2}, "stage1 to stage2"),
        ({"pinion.teeth": 20}, "stage1.mesh.module"),
        ({"stage1.pinon.teeth": 20}, "Did you mean stage1.pinion.teeth"),
        ({"stage1.load.torque": 20}, r"one \[load\]"),
        ({"stage1.worm.starts": 2}, "does not apply"),
        ({"stage2.pinion.teeth": 200}, "^stage2.pinion.teeth: 200 is more"),
        ({"stage2.mesh.centre_distance": 20}, "^stage2.mesh.centre_distance"),
        ({"stage2.pinion.shaft.span": 170}, "stage1.wheel.shaft.span, stage2.pinion.shaft.span"),
        ({"stage1.losses.area": 1}, "every mesh"),
        ({"spectrum.bins": [{"wheel_torque": 5, "share": 100}]}, "its input"),
        ({"load.power": np.array([1.0, 2])}, "sweep"),
    ],
)
def test_bad_input_is_told_in_the_gearboxs_keys(changes, told):
    with pytest.raises(gearlib.InputError, match=told):
        gearlib.calculate(REDUCER.with_values(changes))


def test_what_is_missing_is_told_for_all_stages_at_once():
    with pytest.raises(gearlib.InputError, match=r"stage1\.wheel\.material, stage2\.pinion\.root_roughness"):
        gearlib.calculate(REDUCER.without("stage1.wheel.material", "stage2.pinion.root_roughness"))
    for document in ({}, {"stage": {"kind": "worm"}}, {"stage": [{}] * 9}):
        with pytest.raises(gearlib.InputError, match=r"\[\[stage\]\]"):
            gearlib.load_case({"kind": "gearbox", **document})


def test_a_gearbox_is_saved_templated_set_swept_and_batched(tmp_path):
    case = train(*MIXED, "worm", stage2__iso6336__f_falpha={"same_as": "iso6336.f_pb"}, stage2__iso6336__f_pb=9)
    for n, text in enumerate((case.to_toml(), template(case.to_dict()))):
        (tmp_path / f"{n}.toml").write_text(text, "utf-8")
        assert gearlib.load_case(tmp_path / f"{n}.toml").to_dict() == case.to_dict()
    (tmp_path / "new.toml").write_text(starter_text("gearbox").replace("teeth = 69", 'teeth = "many"'))
    assert gearlib.calculate(with_settings(tmp_path / "new.toml", ["stage2.wheel.teeth=69"])).passed
    swept = gearlib.sweep(REDUCER, {"load.power": [15, 40], "stage2.wheel.teeth": [69]})
    rows = gearlib.batch.run_batch(pd.DataFrame({"load.power": [15, 40], "Stage2.wheel.teeth": 69}), REDUCER).to_frame()
    for table in (swept, rows):
        assert (
            table.verdict.tolist() == ["passes", "fails"] and table["stage2.iso6336.S_H.pinion"].is_monotonic_decreasing
        )


_FOR_GEARBOXES = {"angle": 120, "efficiency": 0.9, "bearing_rating": 9, "rating": 40, "e": 0.05, "X": 0.9, "Y": 2.5}
_FOR_GEARBOXES |= {"output_torque": 500, "rotation": "clockwise", "locating": "B", "eta_min": 0.9, "planets": 4}
_FOR_GEARBOXES |= {"application_factor": 1.6}


@pytest.mark.parametrize("case", [REDUCER.with_values({"bearings2.rating": [40, 50]}), WINCH], ids=["reducer", "winch"])
def test_each_key_of_a_gearbox_moves_a_result_or_is_reported(case):
    """The keys of its meshes have their own test, as those of single cases. Here each table of them has a few."""
    before, dropped = repr(gearlib.calculate(case).to_dict()), []
    for key, declared in schema.keys(case.layout).items():
        table, (number, own) = schema.table_of(case.layout, key), schema.stage_of(key)
        name, gear = key.rpartition(".")[2], own.replace(own.partition(".")[0], "pinion", 1)
        if table in ("format", "title", "kind", "document", "search", "reliability") or declared.table:
            continue
        if (
            (number or table == "iso6336")
            and "." in own
            and name not in ("face_width", "S_Hmin", "flank_Ra", "application_factor")
        ):
            continue
        options = [option for option in declared.options if option != case[key]]
        value = (
            _FOR_GEARBOXES.get(name)
            or OTHER.get(own)
            or OTHER.get(gear)
            or (options[0] if options else 1.3 * (case[key] or 1))
        )
        if any(study in table for study in ("agma", "micropitting", "scuffing")):
            continue
        try:
            dropped += [key] * (repr(gearlib.calculate(case.with_values({key: value})).to_dict()) == before)
        except gearlib.InputError:
            continue
    assert set(dropped) <= {
        "gearbox.rotation",
        "bearings2.e",
        "bearings2.Y",
    }  # the worse rotation, and a thrust that is small anyway


def test_the_split_of_two_stages_is_near_the_rule_of_thumb():
    for total in (10, 20, 40):
        rule = 0.8 * total ** (2 / 3)
        assert 1 <= volume([rule, total / rule]) / volume(lightest_split(total, 2)) < 1.012


@pytest.mark.parametrize(("ratio", "count"), [(14, 2), (70, 3)])
def test_a_proposed_train_has_its_ratio_and_passes(ratio, count):
    lists = {"helix_angles": [15], "pinion_shifts": [0.2], "wheel_shifts": [0], "pinion_teeth": [18, 24]}
    duty = gearlib.load_case("train_search", {"search.ratio": ratio, "stage1.search": lists})
    found = gearlib.study_search(duty)
    assert found.to_frame("front").mass.is_monotonic_increasing and gearlib.calculate(duty).passed
    results = gearlib.calculate(gearlib.chosen_design(duty, found))
    assert (
        results.passed and len(results.stages) == count and results["gearbox"].ratio == pytest.approx(ratio, rel=0.02)
    )
    first, second = (stage["geometry"] for stage in results.stages[:2])
    assert second.a > first.d_a.wheel / 2 + 10 and results["gearbox"].margin < 1.1
    assert not gearlib.calculate(duty.with_values({"stage1.search.max_centre_distance": 60})).passed


def test_under_one_load_the_stages_fail_together():
    """With a fixed strength, the train fails just when the load exceeds what its weakest stage bears."""
    case = train(*MIXED, iso6336__S_Fmin=1)
    limit = gearlib.study_gearbox(case).T_permissible
    load = {"distribution": "normal", "mean": 0.8 * limit, "sd": 0.15 * limit}
    found = gearlib.study_reliability(case.with_values({"load.torque": load, "reliability.samples": 40_000}))
    assert found.P_f == pytest.approx(norm.sf(0.2 / 0.15), rel=0.04) == max(row["P_f"] for row in found.of_stages)


def test_two_like_stages_agree_with_an_integral_over_their_common_load():
    stage = train("cylindrical", stage1__wheel__teeth=23, stage1__pinion__teeth=23).to_dict()["stage"][0]
    stage["iso6336"] = dict.fromkeys(("K_v", "K_Hbeta", "K_Halpha", "Z_L", "Z_v", "Z_R"), 1) | {"Y_NT": 9}
    for gear in ("pinion", "wheel"):
        stage[gear] |= {"profile_shift": 0}
    load = {"distribution": "normal", "mean": 500, "cov": 0.15}
    case = train(stage, stage, load__torque=load, reliability={"contact_cov": 0.06, "samples": 100_000})
    S = gearlib.study_gearbox(case).gears[0]["S_H"]

    def one_gear_holds(T):
        return norm.sf(np.sqrt(T / 500) / S, 1 / (1 + 0.06 * norm.ppf(0.01)), 0.06 / (1 + 0.06 * norm.ppf(0.01)))

    exact = quad(lambda T: norm.pdf(T, 500, 75) * (1 - one_gear_holds(T) ** 4), 1, 1100)[0]
    found = gearlib.study_reliability(case)
    assert 0.02 < exact == pytest.approx(found.P_f, rel=0.04) and found.P_f < 0.95 * found.P_f_independent


def test_worm_and_bevel_stages_are_sampled_too():
    load = {"distribution": "lognormal", "mean": 17, "cov": 0.3}
    case = train(
        "bevel", "worm", load__torque=load, reliability={"contact_cov": 0.08, "bending_cov": 0.08, "samples": 4000}
    )
    found = gearlib.calculate(case)
    assert 0 < found["reliability"].P_f < 1 and not found.passed and len(found["reliability"].variables) == 7
