"""The library's answers to the exercises of lectures 15 and 16. Their arguments are in the lectures' words."""

from gearlib.cases.reading import load_case
from gearlib.lectures.checking import EXACTLY, exercise
from gearlib.numerics import Num
from gearlib.studies.gearbox import study_gearbox
from gearlib.train import bearings
from gearlib.train.inputs import PlanetaryStage
from gearlib.train.planetary import Motion, gap_between
from gearlib.train.ratios import volume


@exercise((4, 4), (5, 3.2), (2.5, 6))
def train_volume(u_1: float, u_2: float) -> Num:
    return volume([u_1, u_2])


@exercise((82, 10, 316), (30, 4.5, 1460), advice="C and P are both in kN, and a roller bearing's exponent is 10 / 3.")
def roller_life(C: float, P: float, n: float) -> Num:
    return bearings.life(C, P, 10 / 3, n)


@exercise((10,), (15,), (22,), within=0.005)
def output_torque(power: float) -> Num:
    return study_gearbox(load_case("two_stage_reducer", {"load.power": power})).T_out


@exercise((21, 87, 730, 0), (18, 93, 0, 100), (30, 70, 1000, -200))
def carrier_speed(z_s: int, z_r: int, n_s: float, n_r: float) -> Num:
    by_sun, by_ring = (
        Motion.of(z_s, z_r, PlanetaryStage(planets=3, input=one, held=other))
        for one, other in (("sun", "ring"), ("ring", "sun"))
    )
    return n_s * by_sun.speeds["carrier"] + n_r * by_ring.speeds["carrier"]


@exercise((21, 33), (30, 18), (17, 43), (40, 20), within=EXACTLY)
def most_planets(z_s: int, z_p: int) -> Num:
    a = (z_s + z_p) / 2
    return max(p for p in range(2, 13) if (2 * z_s + 2 * z_p) % p == 0 and gap_between(p, a, z_p + 2) > 0)
