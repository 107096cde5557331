"""The key that someone meant. A hint names a key only if it means the same thing: a wrong hint is worse than none."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from gearlib.text import nearest

# What a key or a table is called in French, in the trade and in symbols. Words are compared without their accents.
_ALSO_CALLED = {
    "mesh": "engrenement denture",
    "pinion": "pignon",
    "wheel": "roue gear couronne ring",
    "worm": "vis",
    "rack": "cremaillere",
    "load": "charge duty service",
    "lubricant": "lubrifiant huile oil lubrication",
    "housing": "carter casing gearcase",
    "spectrum": "spectre",
    "search": "recherche",
    "reliability": "fiabilite",
    "misalignment": "desalignement",
    "inspection": "controle",
    "sizing": "dimensionnement",
    "title": "titre",
    "kind": "type genre",
    "module": "modulus normal_module module_normal module_reel m m_n mn",
    "transverse_module": "module_apparent module_tangentiel module_transversal m_t mt",
    "axial_module": "module_axial m_x mx",
    "diametral_pitch": "normal_diametral_pitch dp ndp p_nd",
    "circular_pitch": "transverse_pitch transverse_circular_pitch pas_apparent pas_circonferentiel cp",
    "axial_pitch": "pas_axial",
    "pressure_angle": "normal_pressure_angle angle_pression alpha alpha_n pa",
    "transverse_pressure_angle": "angle_pression_apparent alpha_t pressure_angle_t",
    "helix_angle": "angle_helice helice helix beta",
    "lead_angle": "angle_filet gamma",
    "shaft_angle": "angle_axes sigma",
    "hand": "sens sens_helice",
    "centre_distance": "center_distance entraxe entre_axe a cd",
    "internal": "interieur interne denture_interieure",
    "double_helical": "herringbone chevron chevrons",
    "friction": "frottement friction_coefficient coefficient_frottement mu",
    "teeth": "dents nombre_dents nb_dents number_teeth num_teeth n_teeth tooth_count z",
    "starts": "filets nombre_filets threads number_starts",
    "face_width": "largeur largeur_denture width face tooth_width b",
    "profile_shift": "deport coefficient_deport addendum_modification shift profile_shift_coefficient x",
    "tip_diameter": "diametre_tete outside_diameter outer_diameter od d_a da",
    "outside_diameter": "diametre_exterieur outer_diameter",
    "reference_diameter": "diametre_primitif pitch_diameter diametre_reference",
    "diameter_quotient": "diameter_factor quotient_diametral q",
    "tooth_thickness": "epaisseur epaisseur_dent circular_thickness thickness",
    "thickness_allowance": "ecart_epaisseur tooth_thinning",
    "tip_chamfer": "chanfrein chamfer",
    "grinding_stock": "surepaisseur grinding_allowance stock",
    "accuracy_class": "classe qualite classe_precision qualite_iso accuracy_grade accuracy iso_class iso_grade",
    "bore": "alesage",
    "material": "materiau matiere steel acier",
    "hardness": "durete",
    "yield_strength": "limite_elastique yield yield_stress",
    "elastic_modulus": "module_young young young_modulus youngs_modulus modulus_elasticity",
    "poisson_ratio": "poisson coefficient_poisson poissons_ratio",
    "density": "densite masse_volumique",
    "flank_roughness": "rugosite rugosite_flanc rz",
    "flank_Ra": "ra",
    "root_roughness": "rugosite_pied",
    "shaft": "arbre",
    "span": "portee bearing_span range intervalle plage",
    "diameter": "diametre",
    "length": "longueur",
    "flank": "flanc microgeometry",
    "tip_relief": "depouille depouille_tete",
    "lead_crowning": "bombe crowning",
    "torque": "couple pinion_torque worm_torque couple_pignon t_1 t1",
    "wheel_torque": "couple_roue gear_torque t_2 t2",
    "peak_torque": "couple_max couple_pointe max_torque maximum_torque",
    "power": "puissance horsepower",
    "speed": "vitesse rpm regime vitesse_rotation pinion_speed worm_speed n_1 n1",
    "wheel_speed": "vitesse_roue gear_speed n_2 n2",
    "life": "duree duree_vie vie hours heures lifetime service_life",
    "application_factor": "facteur_application facteur_service service_factor overload_factor k_a ka",
    "driver": "menant menante driving",
    "viscosity": "viscosite viscosity_40 nu_40 iso_vg vg grade viscosity_grade",
    "temperature": "oil_temperature temperature_huile",
    "points": "bareme marks score",
    "statement": "enonce",
    "formula": "formule",
    "text": "texte",
    "unit": "unite",
    "name": "nom",
    "data": "donnees",
    "among": "parmi choices values",
    "step": "pas",
    "least": "min minimum",
    "most": "max maximum",
    "share": "part percent",
    "hours": "heures duree time duration",
    "ratio": "rapport gear_ratio rapport_reduction",
}
_SMALL_WORDS = {"de", "d", "du", "des", "la", "l", "of", "the"}


def _words(name: str) -> tuple[str, ...]:
    letters = "".join(c for c in unicodedata.normalize("NFKD", name[:100]) if not unicodedata.combining(c))
    words = re.split(r"[\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", "_", letters).lower())
    return tuple(word for word in words if word and (len(words) < 3 or word not in _SMALL_WORDS))


def _is_slip(typed: tuple[str, ...], known: tuple[str, ...]) -> bool:
    """Whether two names differ only as by a slip of the fingers: in their spaces, or by a letter or two of a word."""
    if "".join(typed) == "".join(known) or sorted(typed) == sorted(known):
        return True
    pairs = zip(typed, known, strict=True) if len(typed) == len(known) else [("".join(typed), "".join(known))]
    least = 0.72 if len(typed) == len(known) else 0.92
    return all(a == b or (min(len(a), len(b)) > 3 and SequenceMatcher(None, a, b).ratio() >= least) for a, b in pairs)


def _meant_names(typed: str, names: set[str]) -> set[str]:
    words = _words(typed)
    called = {name: [_words(other) for other in _ALSO_CALLED.get(name, "").split()] for name in names}
    return (
        {name for name in names if name == typed}
        or {name for name in names if _words(name) == words}
        or {name for name in names if words in called[name]}
        or {name for name in names if _is_slip(words, _words(name))}
        or {name for name in names if any(_is_slip(words, other) for other in called[name])}
    )


def meant_key(key: str, known: Sequence[str]) -> str | None:
    """Of the known dotted keys, the one that means what this one does: in the same table, or else in another."""
    *path, name = key.split(".")
    table = ""
    for step in path:
        inner = {other.removeprefix(table).partition(".")[0] for other in known if other.startswith(table)}
        table += (nearest(step, sorted(_meant_names(step, inner)), 0) or step) + "."
    beside = [other for other in known if other.startswith(table) and "." not in other.removeprefix(table)]
    for keys in (beside, known):
        names = _meant_names(name, {other.rpartition(".")[2] for other in keys})
        if found := [other for other in keys if other.rpartition(".")[2] in names]:
            return nearest(table + name, found, 0)
    return None
