"""Scuffing, micropitting, losses and the loaded contact of cylindrical gears."""

from tests.validation.evidence import PUBLISHED, SECOND, values

WIND, REPORT = "wind_turbine_stage", "KISSsoft 03/2017, NREL 5 MW stage 3"
_INTEGRAL = {
    "X_ab": 1.016,
    "X_M": 50.058,
    "C_eff": 44.74,
    "K_Bgamma": 1.274,
    "X_BE": 0.230,
    "X_eps": 0.263,
    "X_Ca": 1.095,
}
_INTEGRAL |= {"theta_fla": 16.25, "theta_int": 115.75, "theta_intS": 455.17, "S_int": 3.932, "S_SL": 10.495}
_FLASH = {"theta_fl_mean": 30.20, "theta_M": 94.19, "theta_B": 169.50, "theta_S": 451.98, "S_B": 4.156}
_FILM = {"theta_M": 85.0, "p": 1014.7, "h_min": 0.632, "lambda_GFT": 0.102, "lambda_GFP": 0.143, "S_lambda": 7.360}


def _contact(relief, crowning, f, expected):
    keys = {"contact.stiffness_factor": 1, "contact.misalignment": f, "pinion.flank.lead_crowning": crowning}
    keys |= {"pinion.flank.tip_relief": relief, "wheel.flank.tip_relief": relief}
    named = dict(zip(("TE_mean", "TE_pp", "face_load_ratio", "p_max"), expected, strict=True))
    source = f"that stage with relief {relief}, crowning {crowning}, misalignment {f}"
    return values(SECOND, source, WIND, "contact", named, 0.005, tuple(keys.items()))


VALUES = [
    *values(PUBLISHED, REPORT, WIND, "scuffing", _INTEGRAL, 0.005),
    *values(PUBLISHED, REPORT, WIND, "scuffing", _FLASH, 0.01),
    *values(PUBLISHED, REPORT, WIND, "micropitting", _FILM, 0.003),
    *values(PUBLISHED, REPORT, WIND, "losses", {"H_V": 0.1057, "P_loss": 15.635}, 0.001),
    *values(
        SECOND, "that stage, by Schlenk", WIND, "losses", {"P_loss": 17.98}, 0.001, (("losses.friction", "schlenk"),)
    ),
    *_contact(0, 0, 0, (27.14, 3.95, 1.013, 606)),
    *_contact(0, 0, 40, (27.06, 3.94, 1.805, 780)),
    *_contact(40, 15, 0, (45.22, 2.20, 1.172, 771)),
    *_contact(40, 15, 40, (44.40, 1.99, 1.396, 820)),
]
