"""Each case in `cases/` against its `.expected.toml`, which names the source. Tolerances are relative."""

import json
import tomllib
from pathlib import Path

import pytest

EXPECTED = sorted((Path(__file__).parent / "cases").glob("*.expected.toml"))


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.name.partition(".")[0])
def test_case(path, command):
    expected = tomllib.loads(path.read_text("utf-8"))
    run = command("calc", str(path).replace(".expected", ""), "--json", "--strict")
    if "refused" in expected or ("or_refused" in expected and run.status == 2):
        assert run.status == 2
        assert expected.get("refused", expected.get("or_refused")) in run.err
        return
    assert run.status in ([int(expected["fails"])] if "fails" in expected else [0, 1]), run.err
    results = json.loads(run.out)
    assert set(expected.get("warnings", ())) <= {warning["code"] for warning in results["warnings"]}
    for check in expected.get("check", ()):
        for key, value in check["values"].items():
            assert results[check["study"]][key] == pytest.approx(value, rel=check["tolerance"]), key
