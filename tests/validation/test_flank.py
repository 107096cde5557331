import pytest

from tests.validation.flank import VALUES


@pytest.mark.parametrize("value", VALUES, ids=lambda v: f"{v.source} {v.name}")
def test_value(value):
    assert value.ours() == pytest.approx(value.expected, rel=value.tolerance)
