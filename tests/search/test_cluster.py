"""On a real Dask scheduler and worker processes, on loopback."""

import asyncio
import re
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import esol
from esol.search import cluster as coordinator
from esol.search.options import Options
from tests.search.test_run import PIGEONS, TOUR

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")
PAGE = Path(__file__).parents[2] / "docs" / "clusters.md"
MODELS = Path(__file__).parents[2] / "models"


def documented(command):
    """The manual's options for a Dask command, with ports that the system chooses."""
    line = re.search(rf"^dask {command} (?:tcp://\S+ )?(.*) &$", PAGE.read_text("utf-8"), re.M)[1]
    return re.sub(r":\d+", ":0", line).split()


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        file = str(folder / "scheduler.json")
        self.spawn("scheduler", *documented("scheduler"), "--port=0", "--scheduler-file", file)
        self.client = distributed.Client(scheduler_file=file, timeout=60, set_as_default=False)
        self.address = self.client.scheduler.address

    def spawn(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def add_workers(self, count, nanny="--no-nanny"):
        expected = len(self.client.nthreads()) + count
        options = *documented("worker"), "--nthreads=1", nanny
        workers = [self.spawn("worker", self.address, *options) for _ in range(count)]
        self.client.wait_for_workers(expected, timeout=60)
        return workers

    def close(self):
        self.client.close()
        for process in self.family():
            process.kill()
        for process in self.processes:
            process.wait()

    def family(self):
        """The processes that it started, and theirs."""
        parents = [psutil.Process(process.pid) for process in self.processes if process.poll() is None]
        return [*parents, *(child for parent in parents for child in parent.children(recursive=True))]


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    yield started
    started.close()


def test_a_cluster_solves_and_counts_its_steps(cluster):
    with pytest.raises(esol.EsolError, match="has no workers"):
        esol.loads(TOUR).solve(cluster=cluster.address)
    cluster.add_workers(1)
    cluster.add_workers(1, "--nanny")  # as in the manual
    sockets = [one for process in cluster.family() for one in process.net_connections() if one.status == "LISTEN"]
    assert len(sockets) >= 6 and {one.laddr.ip for one in sockets} == {"127.0.0.1"}
    command = [sys.executable, "-m", "esol", "solve", MODELS / "party.esol", "--cluster", cluster.address]
    done = subprocess.run([*command, "--steps", "9999999", "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert '"status": "solved"' in done.stdout
    assert esol.loads(PIGEONS.format(30)).solve(steps=50_001, cluster=cluster.address).stats["steps"] == 50_001
    assert esol.loads(PIGEONS.format(4)).solve(steps=10**7, cluster=cluster.address).status == "infeasible"

    ranked = esol.loads("find x, y, z in 0..9 require x + y >= 9 minimize priority 1: x * 10^17 maximize y * 10^17 - z")
    result = ranked.solve(steps=10**7, cluster=cluster.address, pin={"z": 4}, solutions=2, require=["y < 8"])
    assert [one.solution for one in result.solutions] == [{"x": 2, "y": 7, "z": 4}, {"x": 3, "y": 7, "z": 4}]
    result = ranked.solve(steps=10**7, cluster=cluster.address, near={"x": 1, "y": 2})
    assert (result.changes, result.solution) == (1, {"x": 1, "y": 9, "z": 0})


def test_killed_workers_lose_no_reported_solution(cluster):
    model = esol.loads(TOUR)

    def solve_and_kill(victim, **limit):
        heard = []

        def hear(result):
            heard.append(result.objective)
            victim.kill()

        result = model.solve(cluster=cluster.address, on_solution=hear, **limit)
        assert result.objective == min(heard)
        return result

    first, last = cluster.add_workers(2)
    assert solve_and_kill(first, steps=400_000).stats["steps"] == 400_000  # the other takes over its steps
    assert solve_and_kill(last, time_limit=float("inf")).status == "solved"


def test_an_unreachable_scheduler_is_a_clear_error():
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(esol.EsolError, match=f"cannot reach the Dask scheduler at {address}"):
            esol.loads(TOUR).solve(1, cluster=address)
    with pytest.raises(esol.EsolError, match="cannot reach the Dask scheduler"):
        esol.loads(TOUR).solve(1, cluster="nonsense://")
    with pytest.raises(esol.EsolError, match="the address of the cluster is empty"):
        Options(cluster="")


@pytest.mark.parametrize("timeout", [TimeoutError, asyncio.TimeoutError])  # two classes before Python 3.11
def test_a_round_whose_result_never_comes_is_dropped(timeout, monkeypatch):
    def result(**_):
        raise timeout

    cancelled = []
    monkeypatch.setattr(coordinator, "_connect", lambda address, seconds: None)
    team = coordinator.Cluster(SimpleNamespace(steps=0), None, "", 0.0)
    team._rounds["worker", 0] = SimpleNamespace(status="finished", result=result, cancel=lambda: cancelled.append(1)), 7
    team._collect(("worker", 0))
    assert (cancelled, team._steps_left) == ([1], 7)
