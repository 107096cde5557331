"""The results of a loaded contact, and what they add to the ratings of the same pair."""

import numpy as np

from gearlib.contact.field import TIP_LOADED, Loaded
from gearlib.contact.model import Mounted
from gearlib.contact.sheets import LoadedContact
from gearlib.errors import Findings
from gearlib.machine import flanks
from gearlib.numerics import Array
from gearlib.rating.iso6336 import Rating, dynamics
from gearlib.rating.iso6336.chain import at_torque
from gearlib.rating.lubrication.loads import B_M
from gearlib.rating.lubrication.micropitting import Micropitting
from gearlib.rating.lubrication.scuffing import Scuffing

_MODIFICATIONS = ("tip_relief", "root_relief", "profile_crowning", "lead_crowning", "end_relief")


def _fill_pattern(s: LoadedContact) -> None:
    mounted, loaded = s.mounted, s.loaded
    field, path, pair = loaded.field, loaded.field.path, mounted.pair
    across = mounted.gap(mounted.T_1, mounted.supports.errors)
    slope = flanks.total(mounted.flanks, "helix_slope") or 0.0
    s.T_1, s.f_total = mounted.T_1, round(float(np.polyfit(field.y, across, 1)[0] * pair.b + slope), 9)
    s.face_load_ratio = float(loaded.face_load.max() / loaded.face_load.mean())
    s.pattern = 100 * np.count_nonzero(loaded.w * field.inside) / np.count_nonzero(field.inside)
    s.pairs_loaded = float(loaded.w.any(axis=-1).sum(axis=-1).mean())
    s.p_max, s.tip_load = float(loaded.indicators().p_max), 100 * float(loaded.tip_load)
    sliding = abs(field.r - (path.T - field.r) / path.u) / (pair.d_b.pinion / 2)
    s.H_V = float((loaded.w * sliding).sum() / loaded.w.sum() / path.cos_beta_b)


def _fill_motion(s: LoadedContact) -> None:
    loaded, field = s.loaded, s.loaded.field
    s.TE_mean, s.TE_pp = float(loaded.TE.mean()), float(np.ptp(loaded.TE))
    s.TE_1, s.TE_2, s.TE_3 = (2 * abs(np.fft.rfft(loaded.TE))[1:4] / loaded.TE.size).tolist()
    # A misalignment closes one end as far as it opens the other, so the approach may be negative in the middle.
    secant, tangent = (
        loaded.face_load.mean() / np.where(loaded.TE > 0, loaded.TE, np.nan),
        loaded.stiffness / field.y.size,
    )
    s.c_secant, s.c_tangent = float(secant.mean()), float(tangent.mean())
    shares = loaded.w.sum(axis=-1).max(axis=-1) / loaded.w.sum(axis=(-2, -1))
    columns = {"position": field.turn, "TE": loaded.TE, "stiffness": tangent, "largest_share": shares}
    s.positions = [dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]


def _tell(s: LoadedContact) -> None:
    warn, face = s.findings.warn, s.loaded.face_load
    message = (
        "A tip's edge carries {share} % of the highest load. Its pressure depends on how it is rounded, so p_max is "
        "that of the middle 80 % of the path. Relieve the tips."
    )
    warn(s.loaded.tip_load > TIP_LOADED, "loaded_tip", message, share=round(s.tip_load))
    message = (
        "The load is highest at an end of the face, where it is read half a slice inside: the edge itself carries "
        "more. Crown the flanks, or correct the helix."
    )
    warn(face.argmax() in (0, face.size - 1) and s.face_load_ratio > 1.1, "loaded_end", message)
    message = "No shaft is described, so the contact is that of rigid shafts and bodies that do not twist."
    warn(not s.mounted.supports.give.any(), "rigid_shafts", message)


def _dynamic_torque(r: Rating) -> float:
    return float(r.T_1 * r.K_A * r.K_gamma * r.K_v)


def _errors(r: Rating) -> float:
    return float(max(r.f_ma - r.run_in(dynamics.helix_running_in, r.f_ma), 0))


def _fill_for_the_rating(s: LoadedContact, r: Rating) -> None:
    """Not from the coupled slices, whose higher peak the standard's strengths already allow for."""
    mounted, s.rating, s.f_ma = s.mounted, r, _errors(r)
    both = (mounted.method.misalignment + side * s.f_ma for side in (-1, 1))
    loads = (mounted.supports.loads(_dynamic_torque(r), f, mounted.removed, r.c_gamma_beta) for f in both)
    # The last slice is read half a slice inside the end.
    s.K_Hbeta = max(max(w.max(), 1.5 * w[0] - 0.5 * w[1], 1.5 * w[-1] - 0.5 * w[-2]) / w.mean() for w in loads)
    if "K_Hbeta" not in r.entered:
        again = r.unfinished()
        again.entered = {**r.entered, "K_Hbeta": s.K_Hbeta}
        again = at_torque(again, r.T_1)
        s.S_H, s.S_F = again.S_H, again.S_F


def _flash(loaded: Loaded, mu: float, n_1: float) -> Array:
    """Blok's, in K."""
    field = loaded.field
    v_1, v_2 = field.path.speeds(field.on_flank, n_1)
    width = 4e-3 / np.pi * np.sqrt(loaded.w / field.curvature) + 1e-30  # m
    return np.asarray(1110 * mu * loaded.w * abs(np.sqrt(v_1) - np.sqrt(v_2)) / (B_M * np.sqrt(width)))


def _where_known(loaded: Loaded, cells: Array) -> Array:
    return np.where(loaded.trusted & (loaded.w > 0), cells, np.nan)


def _fill_local(s: LoadedContact, r: Rating, scuffing: Scuffing | None, micropitting: Micropitting | None) -> None:
    """The contact takes the place of K_Hβ, K_Hα and the standard's sharing of the load."""
    both = [s.mounted.loaded(_dynamic_torque(r), side * _errors(r)) for side in (-1, 1)]
    if scuffing is not None:
        maps = [_where_known(one, scuffing.theta_M + _flash(one, scuffing.mu_B, r.duty.speed)) for one in both]
        s.local_maps["theta_B"] = hottest = max(maps, key=np.nanmax)
        theta_oil, s.theta_B = r.lubricant.temperature, float(np.nanmax(hottest))
        s.S_B, s.least["S_B"] = (scuffing.theta_S - theta_oil) / (s.theta_B - theta_oil), scuffing.method.S_Bmin
    if micropitting is not None:
        maps = [_where_known(one, micropitting.contact.film(one.field.on_flank, one.p + 1e-9)[0]) for one in both]
        s.local_maps["h"] = thinnest = min(maps, key=np.nanmin)
        s.h_min, s.least["S_lambda"] = float(np.nanmin(thinnest)), micropitting.method.S_lambdamin
        s.S_lambda = s.h_min / micropitting.Ra / micropitting.lambda_GFP
    message = (
        "With the load factors the tips are loaded, so the local temperature and film leave out the ends of the path."
    )
    s.findings.warn(any(one.tip_load > TIP_LOADED for one in both), "loaded_tip", message)


def loaded_contact(
    mounted: Mounted,
    rating: Rating | None = None,
    scuffing: Scuffing | None = None,
    micropitting: Micropitting | None = None,
) -> LoadedContact:
    """With a rating of the same pair it also gives a K_Hβ; and for modified flanks, the local temperature and film."""
    s = LoadedContact(Findings(mounted.pair.findings, *([] if rating is None else [rating.findings])))
    s.mounted, s.loaded, s.least, s.local_maps = mounted, mounted.loaded(), {}, {}
    s.pair = mounted.pair
    _fill_pattern(s)
    _fill_motion(s)
    _tell(s)
    if rating is not None:
        _fill_for_the_rating(s, rating)
        is_modified = flanks.total(mounted.flanks, *_MODIFICATIONS) or flanks.total(mounted.flanks, "helix_slope")
        if is_modified and (scuffing is not None or micropitting is not None):
            _fill_local(s, rating, scuffing, micropitting)
    return s.finished()
