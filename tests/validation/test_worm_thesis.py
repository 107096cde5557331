import pytest

from gearlib.rating.iso14521.factors import cycles_to_first_pits
from tests.validation import page
from tests.validation.worm import VALUES


@pytest.mark.parametrize("value", [v for v in VALUES if v.tolerance], ids=lambda v: f"{v.source} {v.name}")
def test_value(value):
    assert value.ours() == pytest.approx(value.expected, rel=value.tolerance)


def test_ranks_time_to_the_first_pits():
    """Jbily prints 1.88e6 for test A, from a stress of 425 MPa and 4.1 m/s."""
    assert cycles_to_first_pits(425, 520, 4.1) == pytest.approx(1.88e6, rel=0.005)


def test_the_page_of_evidence_is_current():
    """It is here to share the long runs above."""
    assert page.page() == page.PAGE.read_text("utf-8")
    for value in (value for value in page.all_values() if value.tolerance):
        assert value.ours() == pytest.approx(value.expected, rel=value.tolerance), value
