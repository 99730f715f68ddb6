"""On a real Dask scheduler and worker processes, on loopback."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest

import esol
from tests.search.test_run import PIGEONS, TOUR

distributed = pytest.importorskip("distributed")
MODELS = Path(__file__).parents[2] / "models"


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        file = str(folder / "scheduler.json")
        self.spawn(
            "scheduler", "--host=127.0.0.1", "--port=0", "--dashboard-address=127.0.0.1:0", "--scheduler-file", file
        )
        self.client = distributed.Client(scheduler_file=file, timeout=60, set_as_default=False)
        self.address = self.client.scheduler.address

    def spawn(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--no-dashboard"]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def add_workers(self, count):
        expected = len(self.client.nthreads()) + count
        options = "--nthreads=1", "--no-nanny", "--host=127.0.0.1", "--dashboard-address=127.0.0.1:0"
        workers = [self.spawn("worker", self.address, *options) for _ in range(count)]
        self.client.wait_for_workers(expected, timeout=60)
        return workers

    def close(self):
        self.client.close()
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    yield started
    started.close()


def test_a_cluster_solves_and_counts_its_steps(cluster):
    with pytest.raises(esol.EsolError, match="has no workers"):
        esol.loads(TOUR).solve(cluster=cluster.address)
    cluster.add_workers(2)
    command = [sys.executable, "-m", "esol", "solve", MODELS / "party.esol", "--cluster", cluster.address]
    done = subprocess.run([*command, "--steps", "9999999", "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert '"status": "solved"' in done.stdout
    assert esol.loads(PIGEONS.format(30)).solve(steps=50_001, cluster=cluster.address).stats["steps"] == 50_001
    assert esol.loads(PIGEONS.format(4)).solve(steps=10**7, cluster=cluster.address).status == "infeasible"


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
