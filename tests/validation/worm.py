"""Jbily's tests A, B and C: the printed figures, and those of a second implementation where they cannot be reached."""

from tests.validation.evidence import CALIBRATED, PUBLISHED, SECOND, values

A, B, C = (f"worm_test_{letter}" for letter in "abc")
RATING, CONTACT, WEAR = "worm_rating", "worm_contact", "worm_wear"
COARSE = (("worm_contact.cell_width", 3), ("worm_contact.cell_height", 0.3))
VALUES = [
    *values(PUBLISHED, "Jbily, test A", A, CONTACT, {"contact_area": 86}, 2 / 86),
    *values(PUBLISHED, "Jbily, test A", A, CONTACT, {"p_mean": 425, "p_max": 560}, None),
    *values(PUBLISHED, "Jbily, test A", A, RATING, {"eta": 0.78146}, 0.032),
    *values(PUBLISHED, "Jbily, test C", C, CONTACT, {"contact_area": 86}, 2 / 86),
    *values(PUBLISHED, "Jbily, test C", C, CONTACT, {"p_mean": 470, "p_max": 660}, None),
    *values(PUBLISHED, "Jbily, test C", C, RATING, {"v_gm": 2.46}, 0.002),
    *values(PUBLISHED, "Jbily, test C", C, RATING, {"eta": 0.78691}, 0.032),
    *values(PUBLISHED, "Octrue, test A, measured; unit inferred", A, WEAR, {"wear_slope": 30}, None, COARSE),
    *values(PUBLISHED, "Octrue, test C, measured; unit inferred", C, WEAR, {"wear_slope": 52}, None, COARSE),
    *values(SECOND, "worm test A", A, CONTACT, {"p_mean": 378}, 0.04),
    *values(SECOND, "worm test A", A, CONTACT, {"p_max": 470, "approach": 31.7}, 0.07),
    *values(SECOND, "worm test C", C, CONTACT, {"p_mean": 443}, 0.04),
    *values(SECOND, "worm test A", A, RATING, {"sigma_Hm": 386.1, "p_m_star": 0.9224, "eta": 0.7656}, 0.001),
    *values(SECOND, "worm test A", A, RATING, {"h_min": 0.81, "s_star": 68.01, "delta_pointed": 3.814}, 0.005),
    *values(SECOND, "worm test B", B, RATING, {"sigma_Hm": 405.0, "eta": 0.7682}, 0.001),
    *values(SECOND, "worm test C", C, RATING, {"sigma_Hm": 450.3, "eta": 0.7744}, 0.001),
    *values(SECOND, "worm test C, 25,000 h", C, RATING, {"sigma_HG": 455.5}, 0.001, (("load.life", 25000),)),
    *values(SECOND, "worm test A, pitted, coarse mesh", A, WEAR, {"backlash": 401}, 0.1, COARSE),
    *values(SECOND, "worm test C, pitted, coarse mesh", C, WEAR, {"backlash": 588}, 0.1, COARSE),
    *values(CALIBRATED, "Jbily's model of test B: the roughness is fitted", B, WEAR, {"depth_max": 900}, 0.15, COARSE),
]
