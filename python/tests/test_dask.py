"""Images on a `LocalCluster` of processes give the local result, whatever happens to the workers."""

import os
import signal
import threading

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import spbw
from conftest import ROOT, quadrics


@pytest.fixture
def client():
    workers = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with LocalCluster(host="127.0.0.1", dashboard_address=None, **workers) as cluster, Client(cluster) as client:
        yield client


def jobs_on(client):
    return sum(client.run(lambda dask_worker: sum("spbw" in name for name in dask_worker.plugins)).values())


def test_two_workers_give_the_local_basis_byte_for_byte(client):
    with spbw.options() as run:
        basis = quadrics().gb(client=client)

    assert str(basis) == str(quadrics().gb()) and not basis.probabilistic
    assert len({task.worker for task in run.tasks}) == 2
    assert jobs_on(client) == 0


def test_parameters_number_fields_operators_and_telescopers(client):
    for name in ["rings/two-parameters", "rings/fifth-root", "operators/appell-sum", "telescoping/binomial-8"]:
        path = ROOT / f"benches/problems/{name}.toml"
        with spbw.options(proof=False):
            local = spbw.run(path)
            with spbw.options(client=client) as run:
                remote = spbw.run(path)

            assert run.tasks, name
            assert [str(value) for value in remote.values()] == [str(value) for value in local.values()]


def test_the_job_goes_once_to_each_worker_and_not_with_the_tasks(client):
    def count_jobs(dask_worker):
        add, dask_worker.jobs = dask_worker.handlers["plugin-add"], []

        async def counting(plugin=None, name=None, catch_errors=True):
            dask_worker.jobs.append(len(plugin))
            return await add(plugin=plugin, name=name, catch_errors=catch_errors)

        dask_worker.handlers["plugin-add"] = counting

    client.run(count_jobs)
    with spbw.options(client=client) as run:
        quadrics().gb()

    received = client.run(lambda dask_worker: dask_worker.jobs).values()
    assert [len(sizes) for sizes in received] == [1, 1] and len(run.tasks) > 2


def test_a_worker_that_is_killed_in_mid_run_changes_nothing(client, tmp_path):
    evidence = tmp_path / "killed"

    class Assassin(WorkerPlugin):
        """Kills the first worker that starts its second task."""

        started = 0

        def transition(self, key, start, finish, **rest):
            self.started += finish == "executing"
            if self.started == 2:
                os.close(os.open(evidence, os.O_CREAT | os.O_EXCL))
                os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

    client.register_plugin(Assassin())
    basis = quadrics().gb(client=client)

    assert evidence.exists() and str(basis) == str(quadrics().gb())


def test_a_worker_with_another_version_is_refused(client):
    def pretend():
        import spbw

        spbw.__version__ = "0.0.1"

    stranger = next(iter(client.nthreads()))
    with spbw.options(client=client):
        # A worker that changes after the first check, as one that joins late would, is found by its task.
        client.run(pretend, workers=[stranger])
        with pytest.raises(spbw.ClusterError, match=rf"{stranger} has spbw version 0\.0\.1"):
            quadrics().gb()

    with pytest.raises(spbw.ClusterError, match=rf"{stranger} has spbw version 0\.0\.1"):
        quadrics().gb(client=client)


def test_a_call_that_waits_for_workers_can_be_stopped_and_made_again(client):
    def sleep():
        import time

        time.sleep(4)

    ideal = quadrics()
    busy = [client.submit(sleep, pure=False, workers=[worker]) for worker in client.nthreads()]

    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ideal.gb(client=client)
    with pytest.raises(spbw.TimedOut), spbw.options(timeout=0.5):
        ideal.gb(client=client)

    client.gather(busy)
    assert jobs_on(client) == 0 and str(ideal.gb(client=client)) == str(quadrics().gb())


def test_a_closed_client_is_an_error(client):
    client.close()
    with pytest.raises(spbw.ClusterError):
        quadrics().gb(client=client)
