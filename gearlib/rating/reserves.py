"""What a pass must still hold under, beside the condition for which its values are printed."""

from collections.abc import Callable, Iterable
from operator import mul, truediv
from typing import Any, NamedTuple

from gearlib.errors import Findings, InputError
from gearlib.numerics import Num, Pair, anywhere, each, larger, smaller


class Reserve(NamedTuple):
    """The shares of each gear's safeties that are left under a condition that the printed values do not cover."""

    check: str
    why: str
    flank: Pair
    root: Pair
    rating: Any = None  # under that condition, if it takes one of its own


def least_margin(S_H: Pair, S_F: Pair, least: tuple[Num, Num]) -> Num:
    """The lowest of the four safeties, each over its requirement."""
    return smaller(smaller(*S_H) / least[0], smaller(*S_F) / least[1])


def check_reserves(
    found: Findings,
    reserves: Iterable[Reserve],
    S_H: Pair,
    S_F: Pair,
    least: tuple[Num, Num],
    safeties_of: Callable[[Any], tuple[Pair, Pair]] | None = None,
) -> None:
    """Fail a design that passes only as it is printed.

    For another load than the nominal one, `safeties_of` gives a rating's safeties under it, since the shares differ.
    """
    for reserve in reserves:
        if safeties_of and reserve.rating is not None:
            left = least_margin(*safeties_of(reserve.rating), least)
        else:
            left = least_margin(each(mul, S_H, reserve.flank), each(mul, S_F, reserve.root), least)
        found.fail(
            (left < 1) & (least_margin(S_H, S_F, least) >= 1), reserve.check, reserve.why, lacking=100 * (1 - left)
        )


def at_the_peak(rating: Any) -> tuple[Pair, Pair]:
    return rating.S_H_peak, rating.S_F_peak


def at_widest_centres(r: Any, rated: Callable[..., Any]) -> list[Reserve]:
    """The same gears at the loose limit of their centre distance. `rated` takes a mesh, two gears and a housing."""
    pair = r.pair
    if not anywhere(pair.opened > 0):
        return []
    a = pair.a + pair.sign.wheel * larger(pair.opened, 0)
    mesh = pair.mesh.replaced(centre_distance=a, centre_distance_tolerance=None, shorten_tips=False)
    gears = each(lambda gear, x, d_a: gear.replaced(profile_shift=x, tip_diameter=d_a), pair.gears, pair.x, pair.d_a)
    try:
        loose = rated(mesh, *gears, r.housing.at_room_temperature())
    except InputError:  # the contact ratio in service has failed
        return []
    why = "At the limit of the centre distance and the temperatures, a safety is {lacking} % below its least value."
    shares = each(truediv, loose.S_H, r.S_H), each(truediv, loose.S_F, r.S_F)
    return [Reserve("Strength at the widest centre distance", why, *shares, loose)]
