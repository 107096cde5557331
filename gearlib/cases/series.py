"""A recorded series of torques, as the rows of a spectrum."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gearlib.cases.sources import located, options_of
from gearlib.errors import InputError
from gearlib.inputs import refuse_unknown
from gearlib.machine import recorded
from gearlib.machine.spectrum import hides_its_flanks
from gearlib.numerics import Array, Mask
from gearlib.tables.headings import Column
from gearlib.tables.long import columns_of, head_of
from gearlib.tables.numbers import looks_numeric
from gearlib.tables.reading import Layout, Options, Source, missing_column, read_table
from gearlib.tables.summaries import codes_among, names_a_statistic
from gearlib.tables.user_table import UserTable, label_of
from gearlib.text import quoted, say
from gearlib.units import conversion, converted, parse_quantity

if TYPE_CHECKING:
    import pandas as pd

OPTIONS = ("step", "time_step")
_UNITS = {"time": "s", "torque": "N·m", "wheel_torque": "N·m", "speed": "rpm", "wheel_speed": "rpm"}
_ALSO_CALLED = {
    "time": ("time", "temps", "t", "zeit", "instant"),
    "torque": ("torque", "couple", "load.torque", "pinion torque", "moment"),
    "wheel_torque": ("wheel_torque", "wheel torque", "couple roue"),
    "speed": ("speed", "vitesse", "load.speed", "rpm", "tr/min", "n", "regime"),
    "wheel_speed": ("wheel_speed", "wheel speed", "vitesse roue"),
}
_SHORTEST, _MOST_LEVELS, _GAP = 50, 2000, 20  # samples; levels; time steps
_SLOWER_RATE = 5  # long steps in a row, which are then no gaps


def is_series(table: UserTable) -> bool:
    """Whether its time is that of a clock, which must not be read as durations."""
    column = table.column(*_ALSO_CALLED["time"])
    if column is None or len(table.rows) < _SHORTEST:
        return False
    try:
        steps = np.diff([table.number(row, column, "s") for row in table.rows[:_SHORTEST]])
    except InputError:
        return False
    ticks = steps[steps != 0]  # a rounded clock repeats its readings
    return bool(np.all(steps > 0) or (ticks.size > 3 and ticks[0] > 0 and np.allclose(ticks, ticks[0])))


def _positive(key: str, given: Any, unit: str) -> float:
    value = parse_quantity(key, given, unit) if isinstance(given, str) else given
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < np.inf:
        raise InputError(key, "allowed: a number above 0, in {unit}", unit=unit)
    return float(value)


def _read(source: Source, options: Options, has_clock: bool) -> tuple[UserTable, dict[str, Array]]:
    refuse_unknown(options.headings or (), _UNITS, "headings.")
    known = {other for others in _ALSO_CALLED.values() for other in others}
    layout = Layout(say("columns among {names}", names=", ".join(_UNITS)), known.__contains__)

    def wanted(table: UserTable) -> dict[str, tuple[Column, str]]:
        found = {name: column for name, others in _ALSO_CALLED.items() if (column := table.column(*others))}
        found = {name: column for name, column in found.items() if has_clock or name != "time"}
        for group in (("torque", "wheel_torque"), ("time",) * has_clock):
            if group and len(found.keys() & group) != 1:
                raise missing_column(table, " / ".join(group) + " (time_step)" * ("time" in group))
        if {"speed", "wheel_speed"} <= found.keys():
            raise InputError(table.name, "give only one of {keys}", keys="speed, wheel_speed")
        unread = [column for column in table.columns if column not in found.values()]
        for column in unread if found.keys().isdisjoint(("speed", "wheel_speed")) else ():
            if column.unit and conversion(column.unit, "rpm"):
                reason = "the column {column} seems to be a speed. Name it under headings, as speed or wheel_speed"
                raise InputError(table.name, reason, column=quoted(column.header))
        table.tell_unread(unread)
        for name, column in found.items():
            table.check_unit(column, _UNITS[name])
        return {name: (column, _UNITS[name]) for name, column in found.items()}

    if (table := head_of(source, layout, options)) is not None:
        columns = wanted(table)
        if (values := columns_of(source, table, list(columns.values()))) is not None:
            return table, dict(zip(columns, values, strict=True))
    table = read_table(source, layout, options)
    table.leave_out(lambda row: not looks_numeric(label_of(row)) and names_a_statistic(label_of(row)))
    return table, {
        name: np.array([table.number(row, *how) for row in table.rows]) for name, how in wanted(table).items()
    }


def _durations(table: UserTable, time: Array) -> Array:
    """Samples with one reading of the clock share the time to the next."""
    if np.any(falls := np.diff(time) < 0) or time[0] == time[-1]:
        sample = int(np.argmax(falls)) + 2 if falls.size else 1
        raise InputError(table.name, "the time does not rise at sample {n}. Mend it, or give a time_step", n=sample)
    ticks = np.flatnonzero(np.diff(time, prepend=-np.inf))
    steps, counts = np.diff(time[ticks]), np.diff(ticks, append=time.size)
    usual = float(np.median(steps))
    if (is_gap := steps > _GAP * usual).any():
        from scipy.ndimage import binary_opening

        is_gap &= ~binary_opening(is_gap, np.ones(_SLOWER_RATE))
    if is_gap.any():
        share = round(float(100 * steps[is_gap].sum() / steps.sum()), 1)
        note = "Gaps in the record are left out: {count}, or {share} % of its time."
        table.notes.append(say(note, count=int(is_gap.sum()), share=share))
    return np.repeat(np.append(np.where(is_gap, usual, steps), usual) / counts, counts)


def _refuse_unknown_flanks(table: UserTable, torque: Array, speed: Array, running: Array) -> None:
    if hides_its_flanks(torque, speed < 0, running):
        reason = (
            "the speed changes its sign and the torque does not, so the loaded flanks are not known. Give the torque "
            "its sign; or, if the same flanks always carry, as in a hoist, give the speed without one"
        )
        raise InputError(table.name, reason)


def _with_true_rests(table: UserTable, torque: Array, speed: Array, is_creeping: Mask, step: float) -> Array:
    """A sensor's offset must not hide the swings of the torque at rest."""
    zeroed: Array = speed * ~is_creeping
    if np.array_equal(zeroed, speed):
        return speed
    as_read, hidden = (sum(count for _, count in recorded.swings_at_rest(torque, n, step)) for n in (speed, zeroed))
    if hidden <= as_read or not np.any(torque * zeroed):
        return speed
    table.notes.append(say("Speeds of up to {n} rpm are taken for a rest.", n=float(abs(speed - zeroed).max())))
    return zeroed


def _tell_of_low_speeds(
    table: UserTable, levels: list[recorded.Level], torque: Array, speed: Array, is_creeping: Mask
) -> None:
    lowest = min(one.speed * one.slowest for one in levels if one.torque)
    if lowest <= abs(speed[is_creeping]).max(initial=0) * (1 + 1e-9):
        note = "Speeds down to {n} rpm are rated as running. If they are a sensor's offset at rest, set them to 0."
        table.notes.append(say(note, n=lowest))
    elif (slower := abs(speed[(torque != 0) & ~is_creeping]).min(initial=np.inf)) < lowest / 2:
        note = "The slowest {share} % of each level's time, down to {n} rpm, is rated at a higher speed."
        table.notes.append(say(note, share=100 * recorded.BRIEF, n=float(slower)))


def _refuse_codes(table: UserTable, values: Array) -> None:
    distinct = np.unique(values)
    ends = np.unique(np.r_[distinct[:3], distinct[-3:]]).tolist()
    for i in codes_among(ends) if ends[2:] else ():
        reason = 'sample {n} is {value}, which looks like a code for "not measured". Delete such rows'
        raise InputError(table.name, reason, n=int(np.argmax(values == ends[i])) + 1, value=ends[i])


def rows_of(source: Source, given: Mapping[str, Any], key: str) -> tuple[list[dict[str, float]], list[str]]:
    """The rows of a spectrum, and the notes on how they were found."""
    step, time_step = (
        None if given.get(name) is None else _positive(f"{key}{name}", given[name], unit)
        for name, unit in zip(OPTIONS, ("N·m", "s"), strict=True)
    )
    table, columns = _read(source, options_of(given, key), time_step is None)
    load, turning = (next((name for name in columns if name.endswith(end)), "") for end in ("torque", "speed"))
    torque, speed = columns[load], columns[turning] if turning else np.ones(len(columns[load]))
    for name, column in ((name, table.column(*_ALSO_CALLED[name])) for name in (load, turning) if name):
        _refuse_codes(table, columns[name] / (converted(1.0, column.unit if column else "", _UNITS[name]) or 1))
    if not np.any(torque * speed):
        raise InputError(table.name, "no sample has both a torque and a speed")
    seconds = np.full(torque.size, time_step) if time_step else _durations(table, columns["time"])
    step = step or recorded.usual_step(torque)
    if abs(torque).max() > _MOST_LEVELS * step:
        raise InputError(f"{key}step", "so small a step makes over {most} levels", most=_MOST_LEVELS)
    is_creeping = recorded.is_creeping(speed, seconds)
    _refuse_unknown_flanks(table, torque, speed, seconds * ~is_creeping)
    speed = _with_true_rests(table, torque, speed, is_creeping, step)
    levels = recorded.levels(torque, speed, seconds, step)
    facts = {"count": torque.size, "hours": sum(level.hours for level in levels), "rows": len(levels), "step": step}
    table.notes.append(
        say(
            "Read as a series in time: {count} samples over {hours} h, in {rows} levels of {step} N·m, each at "
            "its top.",
            **facts,
        )
    )
    _tell_of_low_speeds(table, levels, torque, speed, is_creeping)
    highest = max(abs(level.torque) for level in levels)
    if swings := list(recorded.swings_at_rest(torque, speed, step)):
        levels = recorded.with_swings(levels, swings)
        note = "At rest the torque comes back {count} times on the same teeth. Each time counts as one turn under it."
        table.notes.append(say(note, count=sum(count for _, count in swings)))
    rows = [
        {load: level.torque, "hours": level.hours}
        | ({turning: level.speed} if turning and level.speed else {})
        | ({"slowest": level.slowest, "fastest": level.fastest} if level.slowest != level.fastest else {})
        for level in levels
    ]
    if (at_rest := float(np.max(abs(torque) * (speed == 0)))) > highest:
        rows.append({load: at_rest, "hours": 0, turning: 0})
    return [{name: float(f"{value:.9g}") for name, value in row.items()} for row in rows], table.told


def read_series(
    table: Source, step: float | str | None = None, time_step: float | str | None = None, **options: Any
) -> "pd.DataFrame":
    """The spectrum of a recorded torque: the hours and the mean speed at each level. It can be a case's
    `spectrum.bins`.

    Parameters
    ----------
    table : a file or a DataFrame with the columns time, torque and, if it varies, speed
    step : between the levels, in N·m; by default a round one that gives 40 to 100 of them
    time_step : in seconds, for a record without a column of times
    options : `decimal`, `sheet` and `headings`, as for any table

    Examples
    --------
    >>> import pandas as pd
    >>> record = pd.DataFrame({"time (h)": [0, 1, 2, 3], "torque": [90, 180, 95, -20]})
    >>> gearlib.read_series(record, step=100).to_numpy().tolist()
    [[200.0, 1.0], [100.0, 2.0], [-100.0, 1.0]]
    """
    import pandas as pd

    refuse_unknown(options, Options._fields)
    rows, notes = rows_of(located(table, Path()), {"step": step, "time_step": time_step, **options}, "")
    frame = pd.DataFrame(rows)
    frame.attrs["notes"] = notes
    return frame
