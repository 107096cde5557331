"""The same numbers on one core, on several, and on a Dask cluster on loopback."""

import os
import time

import numpy as np
import psutil
import pytest
from distributed import LocalCluster

import gearlib
from gearlib.studies.parallel import shared_out
from tests.helpers import ROOT

ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=2, threads_per_worker=1, **ON_LOOPBACK) as cluster:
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


def test_reports_land_in_the_users_folder(cluster, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.csv").write_text("name,load.speed\na,100\n", "utf-8")
    words = ("--base", "shifted_spur", "-o", "out.csv", "--reports", "notes", "--format", "ipynb")
    assert command("batch", "one.csv", *words, "--scheduler", cluster.scheduler_address).status == 0
    assert (tmp_path / "notes" / "001-a.ipynb").exists()


def test_a_worker_of_another_version_is_refused(cluster, command, monkeypatch):
    monkeypatch.setattr("gearlib.studies.cluster.__version__", "0.0.1")
    run = command("calc", "reducer_search", "--scheduler", cluster.scheduler_address)
    assert (run.status, "this is 0.0.1" in run.err) == (2, True)


def test_a_scheduler_without_workers_is_bad_input(command, monkeypatch):
    monkeypatch.setattr("gearlib.studies.cluster._PATIENCE", 1)
    with LocalCluster(n_workers=0, **ON_LOOPBACK) as empty:
        run = command("calc", "reducer_search", "--scheduler", empty.scheduler_address)
    assert (run.status, "no worker" in run.err) == (2, True)


def test_the_loss_of_a_worker_changes_no_number(cluster):
    def draw(seed):
        time.sleep(0.05)
        return np.random.default_rng(seed).random()

    with gearlib.workers(scheduler=cluster.scheduler_address):
        results = iter(shared_out(draw, range(40)))
        found = [next(results)]
        psutil.Process(next(iter(cluster.workers.values())).pid).kill()
        found += results
    assert found == [np.random.default_rng(seed).random() for seed in range(40)]


def _square_unless_elsewhere(task):
    number, home = task
    if number == 3 and os.getpid() != home:
        os._exit(1)
    return number**2


def test_the_work_of_a_process_that_dies_is_done_all_the_same():
    with gearlib.workers(2):
        squares = shared_out(_square_unless_elsewhere, [(number, os.getpid()) for number in range(8)])
        assert list(squares) == [number**2 for number in range(8)]
