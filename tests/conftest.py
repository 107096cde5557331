import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

import gearlib
from gearlib import cli

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
matplotlib.use("agg")


@pytest.fixture(scope="session", autouse=True)
def empty_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GEARLIB_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(monkeypatch):
    """Run the gearlib command in this process. A crash is an exception, so it fails the test."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["gearlib", *map(str, arguments)])
        with (
            redirect_stdout(io.StringIO()) as out,
            redirect_stderr(io.StringIO()) as err,
            pytest.raises(SystemExit) as end,
        ):
            cli.main()
        return Run(end.value.code or 0, out.getvalue(), err.getvalue())

    return run


@pytest.fixture
def example():
    return gearlib.load_case("iso_tr_example1")
