"""The assignment from which `gearlib new assignment` starts."""

from gearlib.text import say

_TEMPLATE = """# {try_it}
format = 1
title = "{title}"
# {markdown}
statement = '''
{statement}
'''
require = ["F_t < 12"]  # {require}

# {data}
data = [
    {{ name = "m", text = "{module}", unit = "mm", among = [2, 2.5, 3, 4] }},
    {{ name = "z_1", text = "{teeth}", span = [18, 30] }},
    {{ name = "T", text = "{torque}", unit = "N·m", span = [100, 400], step = 10 }},
]

[[question]]
name = "d_1"
text = "{diameter}"
unit = "mm"
formula = "m * z_1"
hint = "{hint}"  # {of_hint}
slips = [{{ formula = "m * (z_1 + 2)", feedback = "{slip}" }}]

[[question]]
name = "F_t"
text = "{force}"
unit = "kN"
formula = "2000 * T / d_1"  # {carried}
formula_unit = "N"  # {of_unit}
method = "{method}"  # {of_method}
points = 2
tolerance = 1  # %
"""


def starter_assignment() -> str:
    return _TEMPLATE.format(
        try_it=say("Save this as mine.toml, and try it with: gearlib preview mine.toml -o sample"),
        title=say("The force on a spur pinion"),
        markdown=say(
            "Texts are Markdown, with $formulas$. For a picture beside this file, write ![words](sketch.png)."
        ),
        statement=say("A spur pinion carries the torque $T$. Find the force $F_t$ on its reference circle."),
        require=say("a student's data are drawn again until these hold"),
        data=say("Each student gets one value of each: from a list, from a range, or by a formula."),
        module=say("Module"),
        teeth=say("Teeth of the pinion"),
        torque=say("Torque at the pinion"),
        diameter=say("Reference diameter of the pinion"),
        hint=say("A module is a diameter per tooth."),
        of_hint=say("folded away in the handout"),
        slip=say("This is the tip diameter."),
        force=say("Tangential force"),
        carried=say("an error in d_1 is carried forward"),
        of_unit=say("needed only if the formula gives another unit than the one asked for"),
        method=say("A torque is a force times a radius."),
        of_method=say("for the feedback and the worked solution"),
    )
