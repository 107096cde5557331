"""Changing any key moves a result of each study that it bears on, or is reported."""

import functools

import pytest

import gearlib
from gearlib.cases import schema, spellings
from gearlib.scatter import reliability, sampling
from gearlib.studies import iso6336, iso10300
from gearlib.studies import reliability as reliability_study
from gearlib.studies.bearing import entries, table
from gearlib.studies.bearing.flank_reasons import FLANK_REASONS
from gearlib.studies.bearing.other_reasons import BEVEL_REASONS, RACK_REASONS
from gearlib.studies.catalogue import without_capacity
from tests.verdicts.machines import MACHINES, other_value, spread

# Their keys are choices of a numerical method, or lists to try. Each has tests beside its study.
OWN_CHOICES = ("search", "misalignment", "reliability", "worm_contact", "worm_wear", "microgeometry", "document")


def plain_keys(kind):
    return [
        key
        for key, declared in schema.keys(kind).items()
        if "." in key and declared.form != "table" and not spellings.is_earlier(key) and not schema.is_entry(key)
    ]


@pytest.mark.parametrize("kind", schema.MACHINES)
def test_every_key_of_a_machine_is_in_the_table_and_nothing_else(kind):
    of_machine = {key for key in plain_keys(kind) if key.partition(".")[0] in schema.MACHINES[kind]}
    listed = {key for key in table.listed(kind) if not key.endswith("*")}
    assert of_machine - listed == set()
    assert listed - schema.keys(kind).keys() == set()


def test_the_reasons_and_the_entries_name_real_keys():
    known = {key for kind in schema.MACHINES for key in schema.keys(kind)}
    named = {key for reason in (*RACK_REASONS, *FLANK_REASONS, *BEVEL_REASONS) for key in table.expanded(reason.keys)}
    named |= {
        key
        for name, results in entries.DISPLACES.items()
        for symbol in results
        for key in entries.displaced_by(name, symbol)
    }
    assert named - known == set()


@pytest.fixture
def quickly(monkeypatch):
    """Without the results that only follow from others."""
    monkeypatch.setattr(iso6336, "with_capacity", lambda rating: rating)
    monkeypatch.setattr(reliability, "_WEIGHTED_SAMPLES", 500)
    monkeypatch.setattr(reliability, "all_design_points", lambda model: [[]] * 4)
    monkeypatch.setattr(sampling, "preview", lambda model, count: {})
    monkeypatch.setattr(
        reliability_study,
        "reliability_of",
        lambda *given: reliability.reliability_of(*given[:4], design_for_target=False),
    )


def findings(sheet):
    """What a study has computed. Of a study with checks, not the inputs that it only repeats."""
    repeated = {
        key for key, output in sheet.outputs().items() if output.echo and not output.formula and sheet.safeties()
    }
    values = {key: value for key, value in sheet.to_dict().items() if key not in repeated | {"variables"}}
    return repr((values, [check.to_dict() for check in sheet.checks()], sheet.warnings))


def is_reported(results, key, study):
    return any(key in entry.keys and (study in entry.studies or not entry.studies) for entry in results.unused)


# Values that leave a result as it is on some machines, though they are used.
SAME_BY_NATURE = spread(
    {
        "gear.bore": (["geometry"], "it is only checked to leave a rim, and drawn"),
        "gear.basic_rack.root_radius": (["geometry"], "on a bevel gear it only moves the limit of undercut"),
        "gear.shaft.torque_end": (table.RATINGS, "a small helix slope cancels as much, whichever way a gear twists"),
        "gear.material.name": (["agma"], "AGMA has one curve for all through-hardened steels of a hardness"),
        "agma.offset_ratio": (["agma"], "it agrees with the shaft that is described"),
        "iso6336.{Z_NT_end,Y_NT_end}": (table.ISO, "the damage is all done before the knee of the life curve"),
    }
)


@pytest.mark.usefixtures("quickly")
@pytest.mark.parametrize("name", MACHINES)
def test_a_change_moves_each_study_or_is_reported(name):
    case = MACHINES[name]()
    before, dropped, tried = gearlib.calculate(case), [], 0
    for key in plain_keys(case.kind):
        studies, own = table.bears_on(case.kind, key), key.partition(".")[0]
        if (
            own in OWN_CHOICES
            or (own in schema.STUDIES and own not in before)
            or (key == "mesh.shaft_angle" and case.kind == "worm")
        ):
            continue
        value = other_value(case, key, before["geometry"])
        try:
            after = gearlib.calculate(case.with_values({key: value}))
        except gearlib.InputError:  # not silent either
            continue
        tried += 1
        if value == schema.declaration(case.kind, key).default:  # which is never listed
            continue
        if not before.keys() & studies and not is_reported(after, key, ""):
            dropped.append((key, "no study"))
        for study in (before.keys() & studies) - set(SAME_BY_NATURE.get(key, [()])[0]):
            if findings(after[study]) == findings(before[study]) and not is_reported(after, key, study):
                dropped.append((key, study))
    assert tried > 40
    assert not dropped, "; ".join(f"{key} in {study}" for key, study in dropped)


def safeties(results, study):
    return [check.value for check in results[study].safeties()]


@functools.cache
def moving(name, study):
    """The keys that move a safety of the study."""
    case = MACHINES[name]()
    before, found = without_capacity(case, study), {}
    for key in plain_keys(case.kind):
        if study in table.bears_on(case.kind, key) and key.partition(".")[0] not in (*OWN_CHOICES, "spectrum"):
            change = {key: other_value(case, key, before["geometry"])}
            try:
                if safeties(without_capacity(case.with_values(change), study), study) != safeties(before, study):
                    found |= change
            except gearlib.InputError:
                continue
    return found


@pytest.mark.usefixtures("quickly")
@pytest.mark.parametrize(
    ("name", "study"),
    [("detailed", "iso6336"), ("overhung", "agma"), ("rated bevel", "iso10300"), ("worm by power", "worm_rating")],
)
def test_an_entered_result_lists_the_inputs_that_it_displaces(name, study):
    case = MACHINES[name]().without("spectrum" if name in ("detailed", "rated bevel") else "title")
    compute = getattr(gearlib, f"study_{study}")
    sheet, hidden = compute(case), []
    compute = {"iso6336": iso6336.rating_of, "iso10300": iso10300.rating_of}.get(study, compute)  # without the lives
    for symbol in filter(sheet.__contains__, sheet.enterable()):
        entered = case.with_values({f"{study}.{symbol}": getattr(sheet, symbol)})
        before = [check.value for check in compute(entered).safeties()]
        for key, value in moving(name, study).items():
            if key not in entries.displaced_by(study, symbol):
                try:
                    if [check.value for check in compute(entered.with_values({key: value})).safeties()] == before:
                        hidden.append((symbol, key))
                except gearlib.InputError:
                    continue
    assert hidden == []
