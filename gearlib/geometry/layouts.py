"""The inverse problems: whole teeth for a ratio, and sets that close a given centre distance."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from gearlib.errors import Findings, InputError
from gearlib.geometry.cylindrical import cylindrical_pair
from gearlib.geometry.gears import Gear, HelicalPitch, Mesh
from gearlib.geometry.worm import worm_set
from gearlib.geometry.worm_inputs import Worm, WormMesh, WormWheel
from gearlib.inputs import Input

# As tabulated by Melih and Ounadjela, with the 2.25 that their second series omits.
FIRST_SERIES = (0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 60)  # fmt: skip # noqa: E501
SECOND_SERIES = (0.07, 0.09, 0.11, 0.14, 0.18, 0.22, 0.28, 0.35, 0.45, 0.55, 0.7, 0.9, 1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45, 55, 70)  # fmt: skip # noqa: E501
# Table LII of Duysinx, which has 0.6 and 0.8 in place of 0.75.
RENARD_SERIES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25)
SERIES = {"first": FIRST_SERIES, "both": FIRST_SERIES + SECOND_SERIES, "renard": RENARD_SERIES}
Series = Literal["first", "both", "renard"]


class Solution(NamedTuple):
    """`keys` are the dotted case keys that build it; `ratio_error` is in per cent of the ratio asked for.

    Examples
    --------
    >>> from gearlib.geometry import teeth_for_speeds
    >>> best = teeth_for_speeds(1500, 500, pinion_teeth=19)[0]
    >>> best.teeth
    (19, 57)
    """

    teeth: tuple[int, int]
    ratio: float
    ratio_error: float
    keys: Mapping[str, Any]
    warnings: tuple[str, ...] = ()


def standard_modules(series: Series = "first") -> tuple[float, ...]:
    """The modules of a `series`, in mm and in rising order: ISO 54's "first", "both" of its series, or "renard", the
    table of Duysinx's lecture.

    Examples
    --------
    >>> from gearlib.geometry import standard_modules
    >>> [float(m) for m in standard_modules() if 2 <= m <= 5]
    [2.0, 2.5, 3.0, 4.0, 5.0]
    """
    Input("choice", "", options=tuple(SERIES)).checked("series", series, Findings())
    return tuple(sorted(SERIES[series]))


def next_standard_module(least: float, series: Series = "first") -> float:
    """The smallest standard module that is not below `least`.

    In mm, from a `series` of `standard_modules`.

    Examples
    --------
    >>> from gearlib.geometry import next_standard_module
    >>> print(next_standard_module(2.6))
    3
    """
    for module in standard_modules(series):
        if module >= least * (1 - 1e-12):
            return module
    raise InputError("module", "{least} mm is above the largest standard module", least=float(least))


def _within(name: str, value: float, low: float, high: float, whole: bool = False) -> None:
    Input("number", name, low=low, high=high, whole=whole).checked(name, value, Findings())


def _solution(z_1: int, z_2: int, ratio: float, keys: Mapping[str, Any], warnings: Iterable[str] = ()) -> Solution:
    return Solution(
        (z_1, z_2), z_2 / z_1, round(100 * (z_2 / z_1 / ratio - 1), 9) + 0.0, keys, tuple(dict.fromkeys(warnings))
    )


def _around(value: float) -> set[int]:
    return {math.floor(value), math.ceil(value)}


def teeth_for_speeds(
    n_1: float, n_2: float, *, pinion_teeth: int | None = None, wheel_teeth: int | None = None, count: int = 5
) -> list[Solution]:
    """Teeth for an input at the speed n_1 and an output at n_2, nearest first. By default the pinion has 17 to 40.

    The speeds are in rpm. The pinion is the smaller and faster gear, so where n_2 is the higher speed, the wheel
    drives.

    Examples
    --------
    >>> from gearlib.geometry import teeth_for_speeds
    >>> teeth_for_speeds(1450, 410)[0].teeth
    (28, 99)
    >>> teeth_for_speeds(500, 1500, pinion_teeth=20)[0].keys
    {'pinion.teeth': 20, 'wheel.teeth': 60, 'load.driver': 'wheel'}
    """
    _within("n_1", n_1, 1e-6, 1e6)
    _within("n_2", n_2, n_1 / 1000, n_1 * 1000)
    ratio, driver = max(n_1 / n_2, n_2 / n_1), {"load.driver": "wheel"} if n_2 > n_1 else {}
    for name, teeth in (("pinion_teeth", pinion_teeth), ("wheel_teeth", wheel_teeth)):
        _within(name, 1 if teeth is None else teeth, 1, 5000, whole=True)
    pinions = [pinion_teeth] if pinion_teeth else _around(wheel_teeth / ratio) - {0} if wheel_teeth else range(17, 41)
    pairs = {(z_1, z_2) for z_1 in pinions for z_2 in ([wheel_teeth] if wheel_teeth else _around(z_1 * ratio))}
    solutions = (_solution(z_1, z_2, ratio, {"pinion.teeth": z_1, "wheel.teeth": z_2, **driver}) for z_1, z_2 in pairs)
    return sorted(solutions, key=lambda solution: (abs(solution.ratio_error), solution.teeth))[:count]


def teeth_for_diameter(diameter: float, module: float, helix_angle: float = 0.0) -> dict[int, float]:
    """The whole numbers of teeth nearest to a reference diameter, each with the diameter that it really gives.

    d = z m / cos β, with the diameter and the normal module in mm, and the helix angle in degrees.

    Examples
    --------
    >>> from gearlib.geometry import teeth_for_diameter
    >>> list(teeth_for_diameter(61, module=2))
    [30, 31]
    """
    _within("diameter", diameter, 0.1, 1e5)
    HelicalPitch(module=module, helix_angle=helix_angle).checked("mesh", Findings())
    m_t = module / math.cos(math.radians(helix_angle))
    return {z: z * m_t for z in sorted(_around(round(diameter / m_t, 9)) - {0})}


def _best(solutions: Iterable[tuple[float, Solution]], count: int, centre_distance: float) -> list[Solution]:
    """Sound sets first, then by ratio error, then by how far the closing quantity had to move."""
    ranked = sorted(solutions, key=lambda item: (bool(item[1].warnings), abs(item[1].ratio_error), item[0]))
    if not ranked:
        reason = "no set near this ratio closes {a} mm. Try another module, or another way to close it"
        raise InputError("centre_distance", reason, a=float(centre_distance))
    return [solution for _, solution in ranked[:count]]


def pairs_for_centre_distance(
    centre_distance: float,
    ratio: float,
    module: float | Iterable[float],
    *,
    close_by: Literal["shift", "helix_angle"] = "shift",
    helix_angle: float = 0.0,
    pressure_angle: float = 20.0,
    count: int = 5,
) -> list[Solution]:
    """External pairs that close a centre distance, with one normal module or any of several.

    By `shift` the helix angle stays, and the shifts are shared for equal sliding. By `helix_angle` there is no shift,
    and the angle moves from the one given to whatever closes the distance, up to 35°.

    Parameters
    ----------
    centre_distance, module : in mm
    ratio : wheel's teeth over pinion's
    close_by : "shift" or "helix_angle", whichever is to take up the difference
    helix_angle, pressure_angle : in degrees
    count : how many solutions to give

    Examples
    --------
    >>> from gearlib.geometry import pairs_for_centre_distance
    >>> pairs_for_centre_distance(100, 3, module=2.5)[0].teeth
    (20, 60)
    """
    _within("centre_distance", centre_distance, 0.1, 1e5)
    _within("ratio", ratio, 1, 1000)
    Input("choice", "", options=("shift", "helix_angle")).checked("close_by", close_by, Findings())

    def candidates(m_n: float) -> Iterator[tuple[float, Solution]]:
        HelicalPitch(module=m_n, helix_angle=helix_angle, pressure_angle=pressure_angle).checked("mesh", Findings())
        unshifted = 2 * centre_distance * math.cos(math.radians(helix_angle)) / m_n
        for z_sum in range(max(math.floor(unshifted) - 2, 8), math.floor(unshifted + 1e-9) + 2):
            cos_beta = z_sum * m_n / (2 * centre_distance)
            if close_by == "helix_angle" and not math.cos(math.radians(35)) <= cos_beta <= 1 + 1e-12:
                continue
            beta = math.degrees(math.acos(min(cos_beta, 1))) if close_by == "helix_angle" else helix_angle
            mesh: dict[str, Any] = {"module": m_n, "helix_angle": beta, "pressure_angle": pressure_angle}
            mesh["centre_distance"] = centre_distance
            for z_1 in _around(z_sum / (1 + ratio)):
                pinion = Gear(teeth=z_1, face_width=10 * m_n, profile_shift=0.0 if close_by == "helix_angle" else None)
                try:
                    pair = cylindrical_pair(Mesh(**mesh), pinion, Gear(teeth=z_sum - z_1, face_width=10 * m_n))
                except InputError:
                    continue
                keys = {f"mesh.{key}": value for key, value in mesh.items()}
                keys |= {"pinion.teeth": z_1, "wheel.teeth": z_sum - z_1}
                keys |= {f"{gear}.profile_shift": round(float(x), 6) + 0.0 for gear, x in pair.x._asdict().items()}
                if pair.u >= 1:
                    yield (
                        abs(z_sum - unshifted),
                        _solution(z_1, z_sum - z_1, ratio, keys, (w.code for w in pair.warnings)),
                    )

    modules = module if isinstance(module, Iterable) else [module]
    return _best((item for m_n in modules for item in candidates(m_n)), count, centre_distance)


def worm_sets_for_centre_distance(
    centre_distance: float,
    ratio: float,
    module: float | Iterable[float],
    *,
    starts: int | Iterable[int] = (1, 2, 3, 4),
    reference_diameter: float | None = None,
    normal_module: bool = False,
    count: int = 5,
) -> list[Solution]:
    """Worm sets that close a centre distance: by the worm's diameter or, if that is given, by the wheel's shift.

    Lengths are in mm. The `ratio` is teeth over starts, and the module is axial unless `normal_module`.

    Examples
    --------
    >>> from gearlib.geometry import worm_sets_for_centre_distance
    >>> worm_sets_for_centre_distance(100, 20.5, module=4, starts=[2])[0].teeth
    (2, 41)
    """
    _within("centre_distance", centre_distance, 0.1, 1e4)
    _within("ratio", ratio, 1, 1000)
    module_key = "module" if normal_module else "axial_module"
    threads = list(starts) if isinstance(starts, Iterable) else [starts]

    def candidates(m: float, z_1: int) -> Iterator[tuple[float, Solution]]:
        sizes: dict[str, Any] = {module_key: m, "centre_distance": centre_distance}
        mesh = WormMesh(**sizes).checked("mesh", Findings())
        worm = Worm(starts=z_1, reference_diameter=reference_diameter).checked("worm", Findings())
        for z_2 in range(math.floor(z_1 * ratio) - 1, math.ceil(z_1 * ratio) + 2):
            try:
                worms = worm_set(mesh, worm, WormWheel(teeth=z_2, face_width=8 * m))
            except InputError:
                continue
            keys = {f"mesh.{key}": value for key, value in sizes.items()} | {"worm.starts": z_1, "wheel.teeth": z_2}
            keys |= {
                "worm.reference_diameter": round(float(worms.d[0]), 6),
                "wheel.profile_shift": round(float(worms.x), 6) + 0.0,
            }
            codes = (warning.code for warning in worms.warnings if warning.code != "self_locking")
            yield abs(worms.x) - worms.eta, _solution(z_1, z_2, ratio, keys, codes)

    modules = module if isinstance(module, Iterable) else [module]
    return _best((item for m in modules for z_1 in threads for item in candidates(m, z_1)), count, centre_distance)
