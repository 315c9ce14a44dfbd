"""Images modulo primes on the workers of a `dask.distributed` cluster.

A job is what the engine has learned modulo one prime. It goes to the workers as a plugin, so Dask sends it once to
each, and also to a worker that starts later. Each batch of images is then a small task, which Dask places, and runs
again if its worker dies. The native module calls `Cluster` and `SharedJob` from several threads.
"""

from __future__ import annotations

import concurrent.futures
import copy
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import spbw

from . import _native
from ._errors import ClusterError, Error, wrong_type
from ._options import Run, Task

try:
    from distributed import Client, WorkerPlugin, get_worker
except ImportError as missing:
    raise ClusterError("`client=` needs Dask: pip install 'spbw[dask]'") from missing

Reply = tuple[bytes, Task]


def version() -> str:
    return f"{spbw.__version__} (jobs {_native.CLUSTER_VERSION})"


def require_version(found: str, wanted: str, worker: str) -> None:
    if found != wanted:
        raise ClusterError(f"the worker {worker} has spbw version {found}, but the client has version {wanted}")


class JobPlugin(WorkerPlugin):
    """A job on a worker. It is decoded when the first task needs it."""

    decoding = threading.Lock()

    def __init__(self, packed: bytes) -> None:
        self.job: bytes | _native.Job = packed

    def decoded(self) -> _native.Job:
        with self.decoding:
            if isinstance(self.job, bytes):
                self.job = _native.Job(self.job)
            return self.job


def images(job_name: str, task: bytes, client_version: str) -> Reply:
    """The function that the workers run."""
    worker = get_worker()
    require_version(version(), client_version, worker.address)

    plugin = worker.plugins[job_name]
    assert isinstance(plugin, JobPlugin)
    job = plugin.decoded()

    started = time.perf_counter()
    reply = job.images(task)
    return reply, Task(worker.address, time.perf_counter() - started)


@contextmanager
def failing_as(what: str) -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except Exception as cause:
        raise ClusterError(f"{what}: {cause!r}") from cause


class Cluster:
    def __init__(self, client: Client, run: Run) -> None:
        if not isinstance(client, Client):
            raise wrong_type("a dask.distributed.Client", client)
        if client.asynchronous:
            raise ClusterError("an asynchronous client cannot be used, because calls to spbw block")
        self.client, self.run = client, run

        with failing_as("the workers could not be asked for their version of spbw"):
            versions = client.run(version, on_error="return")
        for worker, found in versions.items():
            # A worker that is dying does not answer. It will get no task either.
            if isinstance(found, OSError):
                continue
            if isinstance(found, Exception):
                raise ClusterError(f"the worker {worker} cannot load this version of spbw: {found!r}")
            require_version(found, version(), worker)

    def reporting_to(self, run: Run) -> Cluster:
        cluster = copy.copy(self)
        cluster.run = run
        return cluster

    def capacity(self) -> int:
        with failing_as("the cluster does not answer"):
            return int(sum(self.client.nthreads().values()))

    def share(self, job: bytes) -> SharedJob:
        return SharedJob(self.client, self.run, job)


class SharedJob:
    def __init__(self, client: Client, run: Run, job: bytes) -> None:
        self.client, self.run = client, run
        self.name = f"spbw-job-{uuid.uuid4().hex}"
        self.executor = client.get_executor(pure=False)

        with failing_as("the job could not be sent to the workers"):
            client.register_plugin(JobPlugin(job), name=self.name)

    def submit(self, task: bytes) -> concurrent.futures.Future[Reply]:
        with failing_as("a task could not be sent to the cluster"):
            future: concurrent.futures.Future[Reply] = self.executor.submit(images, self.name, task, version())
            return future

    def reply(self, future: concurrent.futures.Future[Reply], seconds: float) -> bytes | None:
        """The reply to a task, if it comes within this time."""
        concurrent.futures.wait([future], seconds)
        if not future.done():
            if self.client.status == "closed":
                raise ClusterError("the client has been closed")
            return None

        with failing_as("the cluster has given up on a task"):
            reply, task = future.result()
        self.run._record(task)
        return reply

    def close(self) -> None:
        """Cancels the tasks that are left after a stop, and frees the workers' memory."""
        # A worker or a cluster that is gone has nothing to free, and the images that it gave are still good.
        with suppress(Exception):
            self.executor.shutdown(wait=False)
            self.client.unregister_worker_plugin(self.name)
