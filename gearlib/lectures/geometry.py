"""The library's answers to the exercises of lectures 01 to 03. Their arguments are in the lectures' words."""

from typing import Any

from gearlib import geometry as g
from gearlib.lectures.checking import EXACTLY, exercise
from gearlib.numerics import Num


def _pair(m: float, z_1: int, z_2: int, x: float = 0.0, **mesh: Any) -> g.CylindricalPair:
    pinion, wheel = (g.Gear(teeth=z, face_width=10 * m, profile_shift=x) for z in (z_1, z_2))
    return g.cylindrical_pair(g.Mesh(module=m, **mesh), pinion, wheel)


def _gauged(m: float, z: int, allowance: float = 0.0, **gauges: Any) -> Any:
    gear = g.one_gear(g.Mesh(module=m), g.Gear(teeth=z, face_width=10 * m, thickness_allowance=allowance))
    return g.inspect(gear, g.Gauges(**gauges))


@exercise((20, 60, 20), (25, 25, 25), (40, 90, 14.5))
def contact_ratio(z_1: int, z_2: int, alpha: float) -> Num:
    return _pair(1, z_1, z_2, pressure_angle=alpha).eps_alpha


@exercise((4, 21, 0), (2, 12, 0.4), (3, 40, -0.2))
def tip_thickness(m: float, z: int, x: float) -> Num:
    return g.one_gear(g.Mesh(module=m), g.Gear(teeth=z, face_width=10 * m, profile_shift=x)).s_an


@exercise((2, 20, 60, 0), (2.5, 23, 73, 15), (4, 19, 73, 30))
def centre_distance(m_n: float, z_1: int, z_2: int, beta: float) -> Num:
    return _pair(m_n, z_1, z_2, helix_angle=beta).a


@exercise((1450, 410, 19), (960, 310, 25), (960, 315, 18), (2900, 700, 23), within=EXACTLY)
def wheel_teeth(n_1: float, n_2: float, z_1: int) -> Num:
    return g.teeth_for_speeds(n_1, n_2, pinion_teeth=z_1)[0].teeth[1]


@exercise((4, 21, 64, 0.5), (3, 12, 24, 0.96), (2, 30, 50, -0.3), within=1e-4)
def shifted_distance(m: float, z_1: int, z_2: int, x_sum: float) -> Num:
    return _pair(m, z_1, z_2, x_sum / 2).a


@exercise((20, 40, 90), (18, 30, 60), (20, 25, 120))
def wheel_cone(z_1: int, z_2: int, Sigma: float) -> Num:
    pinion, wheel = (g.BevelGear(teeth=z, face_width=5) for z in (z_1, z_2))
    return g.bevel_pair(g.BevelMesh(module=2, shaft_angle=Sigma), pinion, wheel).delta.wheel


@exercise((2, 3, 44, 0.05), (1, 4, 40, 0.08), (4, 4, 44, 0.03))
def worm_efficiency(z_1: int, m_x: float, d_1: float, mu: float) -> Num:
    worm, wheel = g.Worm(starts=z_1, reference_diameter=d_1), g.WormWheel(teeth=41, face_width=25)
    return g.worm_set(g.WormMesh(axial_module=m_x, friction=mu), worm, wheel).eta


@exercise((2, 40), (4, 21), (1, 18), within=0.0005)
def caliper_height(m: float, z: int) -> Num:
    return _gauged(m, z).h_chordal


@exercise((4, 21, 3, 30.6), (2, 40, 5, 27.6), (3, 25, 3, 23.1), within=0.02)
def thinning(m: float, z: int, k: int, reading: float) -> Num:
    nominal, thinner = (_gauged(m, z, allowance, span_teeth=k).W_k for allowance in (0, -0.1))
    return 0.1 * (nominal - reading) / (nominal - thinner)
