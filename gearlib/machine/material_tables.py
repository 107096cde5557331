"""Material families with the limits of ISO 6336-5 (1 % probability of damage), and a catalogue of common grades."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Treatment = Literal["St", "V", "GTS", "GGG", "GGG(ferr.)", "GG", "Eh", "IF", "NT", "NV(nitr.)", "NV(nitrocar.)"]
Group = Literal["soft", "iron", "hard"]


class Line(NamedTuple):
    """A limit in MPa, slope × hardness + intercept, between two hardnesses; it stops rising at `flat_from`."""

    slope: float
    intercept: float
    low: float
    high: float
    flat_from: float = 1e9


class Family(NamedTuple):
    description: str
    treatment: Treatment
    scale: Literal["HB", "HV"]
    elastic_modulus: float
    limits: Mapping[str, tuple[Line, Line]]  # contact and bending, by quality


def _by_quality(*rows: tuple[tuple[float, ...], tuple[float, ...]]) -> Mapping[str, tuple[Line, Line]]:
    """Rows for ML, MQ and ME; with two rows, the first serves for ML and MQ."""
    lines = [(Line(*contact), Line(*bending)) for contact, bending in rows]
    return {"ML": lines[0], "MQ": lines[-2], "ME": lines[-1]}


_NODULAR = _by_quality(
    ((1.434, 211, 175, 300), (0.350, 119, 175, 300)),
    ((1.500, 250, 200, 300), (0.380, 134, 200, 300)),
)

# fmt: off
FAMILIES = {
    "St": Family("normalized wrought steel", "St", "HB", 206000, _by_quality(
        ((1.000, 190, 110, 210), (0.455, 69, 110, 210)),
        ((1.520, 250, 110, 210), (0.386, 147, 110, 210)))),
    "St(cast)": Family("normalized cast steel", "St", "HB", 202000, _by_quality(
        ((0.986, 131, 140, 210), (0.313, 62, 140, 210)),
        ((1.143, 237, 140, 210), (0.254, 137, 140, 210)))),
    "GTS": Family("black malleable iron", "GTS", "HB", 173000, _by_quality(
        ((1.371, 143, 135, 250), (0.345, 77, 135, 250)),
        ((1.333, 267, 175, 250), (0.403, 128, 175, 250)))),
    "GGG": Family("nodular iron, pearlitic or bainitic", "GGG", "HB", 173000, _NODULAR),
    "GGG(ferr.)": Family("nodular iron, ferritic", "GGG(ferr.)", "HB", 173000, _NODULAR),
    # Grey iron spans 118000 to 126000 MPa; the stiffest gives the highest contact stress.
    "GG": Family("grey iron", "GG", "HB", 126000, _by_quality(
        ((1.033, 132, 150, 240), (0.256, 8, 150, 240)),
        ((1.465, 122, 175, 275), (0.200, 53, 175, 275)))),
    "V": Family("through-hardened wrought alloy steel", "V", "HV", 206000, _by_quality(
        ((1.313, 188, 200, 360), (0.423, 104, 200, 360)),
        ((1.313, 373, 200, 360), (0.425, 187, 200, 360)),
        ((2.213, 260, 200, 390), (0.358, 231, 200, 390)))),
    "V(carbon)": Family("through-hardened wrought carbon steel", "V", "HV", 206000, _by_quality(
        ((0.963, 283, 135, 210), (0.250, 108, 115, 215)),
        ((0.925, 360, 135, 210), (0.240, 163, 115, 215)),
        ((0.838, 432, 135, 210), (0.283, 202, 115, 215)))),
    "V(cast)": Family("through-hardened cast alloy steel", "V", "HV", 202000, _by_quality(
        ((1.276, 298, 200, 360), (0.364, 161, 200, 360)),
        ((1.350, 356, 200, 360), (0.356, 186, 200, 360)))),
    "V(cast carbon)": Family("through-hardened cast carbon steel", "V", "HV", 202000, _by_quality(
        ((0.831, 300, 130, 215), (0.224, 117, 130, 215)),
        ((0.951, 345, 130, 215), (0.286, 167, 130, 215)))),
    # MQ has root limits of 425, 461 and 500 MPa by core hardness; the lowest needs no proof of it.
    "Eh": Family("case-carburized steel", "Eh", "HV", 206000, _by_quality(
        ((0, 1300, 600, 800), (0, 312, 600, 800)),
        ((0, 1500, 660, 800), (0, 425, 660, 800)),
        ((0, 1650, 660, 800), (0, 525, 660, 800)))),
    "IF": Family("flame or induction hardened steel, root included", "IF", "HV", 206000, _by_quality(
        ((0.740, 602, 485, 615), (0.305, 76, 485, 615)),
        ((0.541, 882, 500, 615), (0.138, 290, 500, 615, 570)),
        ((0.505, 1013, 500, 615), (0.271, 237, 500, 615)))),
    "NT": Family("nitrided nitriding steel", "NT", "HV", 206000, _by_quality(
        ((0, 1125, 650, 900), (0, 270, 650, 900)),
        ((0, 1250, 650, 900), (0, 420, 650, 900)),
        ((0, 1450, 650, 900), (0, 468, 650, 900)))),
    "NV(nitr.)": Family("nitrided through-hardening steel", "NV(nitr.)", "HV", 206000, _by_quality(
        ((0, 788, 450, 650), (0, 258, 450, 650)),
        ((0, 998, 450, 650), (0, 363, 450, 650)),
        ((0, 1217, 450, 650), (0, 432, 450, 650)))),
    "NV(nitrocar.)": Family("nitrocarburized through-hardening steel", "NV(nitrocar.)", "HV", 206000, _by_quality(
        ((0, 650, 300, 650), (0, 224, 300, 650)),
        ((1.167, 425, 300, 650, 450), (0.653, 94, 300, 650, 450)),
        ((1.167, 425, 300, 650, 450), (0.653, 94, 300, 650, 450)))),
}
# fmt: on
FAMILY_ALIASES = {"NV": "NV(nitr.)", "GGG(perl.)": "GGG", "GGG(bai.)": "GGG", "GTS(perl.)": "GTS", "V(alloy)": "V"}

GROUPS: Mapping[Treatment, Group] = {
    "St": "soft",
    "V": "soft",
    "GTS": "soft",
    "GGG": "soft",
    "GGG(ferr.)": "iron",
    "GG": "iron",
    "Eh": "hard",
    "IF": "hard",
    "NT": "hard",
    "NV(nitr.)": "hard",
    "NV(nitrocar.)": "hard",
}


class Grade(NamedTuple):
    """A grade in its usual treatment. Hardness and yield strength are assumed: they depend on section and batch."""

    name: str
    other_names: tuple[str, ...]  # former French and German designations, and the nearest American grade
    family: str
    hardness: str
    yield_strength: float | None = None


CATALOGUE = (
    Grade("E295", ("A50", "St50"), "St", "145 HB", 275),
    Grade("E335", ("A60", "St60"), "St", "175 HB", 315),
    Grade("E360", ("A70", "St70"), "St", "200 HB", 345),
    Grade("GE300", ("GS-60",), "St(cast)", "165 HB", 300),
    Grade("C35", ("XC38", "Ck35", "AISI 1035"), "V(carbon)", "165 HB", 320),
    Grade("C45", ("XC48", "Ck45", "AISI 1045"), "V(carbon)", "190 HB", 370),
    Grade(
        "25CrMo4",
        (
            "25CD4",
            "AISI 4130",
        ),
        "V",
        "215 HB",
        450,
    ),
    Grade(
        "34CrMo4",
        (
            "35CD4",
            "AISI 4135",
        ),
        "V",
        "240 HB",
        550,
    ),
    Grade(
        "42CrMo4",
        (
            "42CD4",
            "AISI 4140",
        ),
        "V",
        "270 HB",
        650,
    ),
    Grade(
        "34CrNiMo6",
        (
            "35NCD6",
            "AISI 4340",
        ),
        "V",
        "300 HB",
        800,
    ),
    Grade("30CrNiMo8", ("30CND8",), "V", "320 HB", 900),
    Grade("36NiCrMo16", ("35NCD16",), "V", "330 HB", 900),
    Grade("G42CrMo4", ("GS-42CrMo4",), "V(cast)", "240 HB", 550),
    Grade(
        "16MnCr5",
        (
            "16MC5",
            "AISI 5115",
        ),
        "Eh",
        "60 HRC",
    ),
    Grade(
        "20MnCr5",
        (
            "20MC5",
            "AISI 5120",
        ),
        "Eh",
        "60 HRC",
    ),
    Grade("18CrMo4", ("18CD4",), "Eh", "60 HRC"),
    Grade("16NiCr4", ("16NC6",), "Eh", "60 HRC"),
    Grade(
        "20NiCrMo2-2",
        (
            "20NCD2",
            "AISI 8620",
        ),
        "Eh",
        "60 HRC",
    ),
    Grade("18CrNiMo7-6", ("18NCD6", "17CrNiMo6"), "Eh", "60 HRC"),
    Grade("AISI 4320", (), "Eh", "60 HRC"),
    Grade("AISI 9310", (), "Eh", "60 HRC"),
    Grade(
        "C45 induction",
        (
            "XC48 induction",
            "AISI 1045 induction",
        ),
        "IF",
        "52 HRC",
    ),
    Grade(
        "42CrMo4 induction",
        (
            "42CD4 induction",
            "AISI 4140 induction",
        ),
        "IF",
        "54 HRC",
    ),
    Grade("31CrMoV9", (), "NT", "750 HV"),
    Grade("31CrMo12", ("30CD12",), "NT", "750 HV"),
    Grade("Nitralloy 135M", ("41CrAlMo7-10",), "NT", "850 HV"),
    Grade(
        "42CrMo4 nitrided",
        (
            "42CD4 nitruré",
            "AISI 4140 nitrided",
        ),
        "NV(nitr.)",
        "550 HV",
    ),
    Grade("C45 nitrocarburized", ("XC48 nitrocarburé",), "NV(nitrocar.)", "400 HV"),
    Grade("EN-GJL-200", ("FGL 200", "Ft 20", "GG-20"), "GG", "170 HB"),
    Grade("EN-GJL-250", ("FGL 250", "Ft 25", "GG-25"), "GG", "195 HB"),
    Grade("EN-GJS-400-15", ("FGS 400-15", "GGG-40"), "GGG(ferr.)", "175 HB", 250),
    Grade("EN-GJS-600-3", ("FGS 600-3", "GGG-60"), "GGG", "210 HB", 370),
    Grade("EN-GJS-700-2", ("FGS 700-2", "GGG-70"), "GGG", "245 HB", 420),
    Grade("EN-GJMB-550-4", ("MN 550-4", "GTS-55"), "GTS", "190 HB", 340),
)
