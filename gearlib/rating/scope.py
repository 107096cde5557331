"""What no rating of cylindrical gears covers."""

from gearlib.geometry.pair_sheet import CylindricalPair

PEAKS = "yielding under peak loads"  # a failure mode that only a case with a peak torque covers


def refuse_unratable(pair: CylindricalPair, standard: str) -> None:
    reason = "{z_1} is more than the wheel's {z_2}. The pinion is the smaller gear, whichever drives"
    pair.findings.refuse(pair.u < 1, "pinion.teeth", reason, z_1=pair.z.pinion, z_2=pair.z.wheel)
    pair.findings.refuse(
        pair.eps_alpha_usable < 1,
        "pinion.profile_shift" if pair.mesh.centre_distance is None else "mesh.centre_distance",
        "the transverse contact ratio is {eps}, and {standard} covers none below 1. Check the shifts, tip diameters "
        "and centre distance; the geometry study alone still runs",
        eps=pair.eps_alpha_usable,
        standard=standard,
    )
    for clash in pair.clashes:
        pair.findings.fail(clash.where, "Teeth that run free of each other", clash.template, **clash.values)
