import gearlib

STEEL = {"material": "16MnCr5", "accuracy_class": 6, "root_roughness": 16, "flank_Ra": 0.5}


def pair(m, z, b, beta=0, x=(0, 0), **keys):
    gears = {
        name: {"teeth": z[i], "face_width": b, "profile_shift": x[i], **STEEL}
        for i, name in enumerate(("pinion", "wheel"))
    }
    duty = {"load": {"torque": 100, "speed": 1000, "life": 10_000}, "lubricant": {"viscosity": 220}}
    case = gearlib.load_case({"kind": "cylindrical", "mesh": {"module": m, "helix_angle": beta}, **gears, **duty})
    return case.with_values({key.replace("__", "."): value for key, value in keys.items()})


def relieved(case, depth):
    return case.with_values({"pinion.flank.tip_relief": depth, "wheel.flank.tip_relief": depth})
