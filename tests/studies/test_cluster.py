"""The same numbers on one core, on several, and on a Dask cluster on loopback."""

import pytest
from distributed import LocalCluster

from tests.helpers import ROOT


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


@pytest.mark.parametrize(
    "words",
    [
        ("calc", "reducer_search", "--set", "search.helix_angles=[0,10,20]", "--json"),
        ("calc", "fine_pitch_reducer", "--only", "misalignment", "--set", "misalignment.samples=1.2e6", "--json"),
        ("batch", ROOT / "tests" / "files" / "loads_clean.csv", "--base", "iso_tr_example1", "-o", "out.csv"),
    ],
    ids=["search", "simulation", "batch"],
)
def test_the_numbers_do_not_depend_on_the_workers(words, cluster, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before, found = cluster.scheduler.n_tasks, []
    for where in (("--workers", 1), ("--workers", 2), ("--scheduler", cluster.scheduler_address)):
        run = command(*words, *where)
        assert run.status == 0, run.err
        found.append([run.out, *(path.read_bytes() for path in tmp_path.iterdir())])
    assert found[0] == found[1] == found[2]
    assert cluster.scheduler.n_tasks > before
