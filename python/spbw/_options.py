"""Settings for the calls inside a `with` block."""

from __future__ import annotations

import math
import numbers
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._errors import InvalidError, note, wrong_type

if TYPE_CHECKING:
    from distributed import Client

    from ._dask import Cluster

MOST_THREADS = 1024

# A cluster that stays idle for this many seconds of work deserves an explanation.
IDLE_SECONDS = 2.0

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.after_fork)


class Task(NamedTuple):
    """A batch of images modulo primes that a worker of the cluster has computed."""

    worker: str
    seconds: float


class Run:
    """What has happened inside a `with spbw.options(…)` block, and inside the blocks within it."""

    probabilistic: bool
    """Whether a result rests on an unproved step."""

    tasks: list[Task]
    """The tasks that a cluster has finished."""

    # These are the settings of a plain call. The native module reads `_on_step`, `_on_strategy` and `_cluster`.
    _proof = True
    _deadline = math.inf
    _threads = 0
    _method = "automatic"
    _progress = True
    _on_step: Callable[[str], object] | None = None
    _on_strategy: Callable[[str], object] | None = None
    _cluster: Cluster | None = None

    def __init__(self, enclosing: Run | None = None) -> None:
        if enclosing is not None:
            vars(self).update(vars(enclosing))
        self._enclosing = enclosing
        self.probabilistic = False
        self.tasks = []

    def __repr__(self) -> str:
        return f"<spbw.Run: {'probabilistic' if self.probabilistic else 'proved'}, {len(self.tasks)} cluster tasks>"

    def _and_enclosing(self) -> Iterator[Run]:
        run: Run | None = self
        while run is not None:
            yield run
            run = run._enclosing

    def _mark(self) -> None:
        for run in self._and_enclosing():
            run.probabilistic = True

    def _record(self, task: Task) -> None:
        for run in self._and_enclosing():
            run.tasks.append(task)


def current() -> Run:
    """The innermost block, or the settings of a plain call."""
    settings = _native.current_settings().get(None)
    return settings.run if settings else Run()


@contextmanager
def options(
    *,
    proof: bool | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    method: Literal["automatic", "general"] | None = None,
    progress: bool | None = None,
    client: Client | None = None,
    on_step: Callable[[str], object] | None = None,
    on_strategy: Callable[[str], object] | None = None,
    **unknown: None,
) -> Iterator[Run]:
    """Sets options for the calls that this thread makes inside the block. Those not given stay as they are.

    proof: False allows the faster probabilistic methods. The `Run` then says whether one was used.
    timeout: The seconds that the whole block may take. After them a call raises `TimedOut`.
    threads: The number of threads; 0 means every core.
    method: "general" selects Buchberger's algorithm over the declared coefficients.
    progress: False hides the progress of long calls.
    client: A `dask.distributed.Client` whose workers compute the images modulo primes.
    on_step: Gets each line of a computation as a textbook would show it. This selects the general method.
    on_strategy: Gets a line for each algorithm that is chosen.
    """
    if unknown:
        raise InvalidError(f"there is no option `{next(iter(unknown))}`; help(spbw.options) lists them")

    run, started = Run(current()), time.monotonic()
    if proof is not None:
        run._proof = _checked(proof, bool, "True or False for `proof`")
    if progress is not None:
        run._progress = _checked(progress, bool, "True or False for `progress`")
    if on_step is not None:
        run._on_step = _checked(on_step, Callable, "a function for `on_step`")
    if on_strategy is not None:
        run._on_strategy = _checked(on_strategy, Callable, "a function for `on_strategy`")

    if timeout is not None:
        if not _checked(timeout, numbers.Real, "a number of seconds for `timeout`") >= 0:
            raise InvalidError("`timeout` must not be negative")
        run._deadline = min(run._deadline, started + float(min(timeout, 1e18)))
    if threads is not None:
        run._threads = int(_checked(threads, numbers.Integral, "a whole number for `threads`"))
        if not 0 <= run._threads <= MOST_THREADS:
            raise InvalidError(f"`threads` must be between 0 and {MOST_THREADS}")
    if method is not None:
        if method not in ("automatic", "general"):
            raise InvalidError('`method` must be "automatic" or "general"')
        run._method = method

    if client is not None:
        from ._dask import Cluster

        run._cluster = Cluster(client, run)
    elif run._cluster is not None:
        run._cluster = run._cluster.reporting_to(run)

    seconds = run._deadline - time.monotonic()
    settings = _native.Settings(run, run._proof, run._method == "general", run._threads, seconds)
    token = _native.current_settings().set(settings)
    try:
        yield run
    finally:
        _native.current_settings().reset(token)

    if client is not None and not run.tasks and time.monotonic() - started > IDLE_SECONDS:
        advice = "; with spbw.options(proof=False) more problems do" if run._proof else ""
        note(f"the cluster was not used, because nothing here was computed from images modulo primes{advice}")


def _checked(value: Any, kind: Any, wanted: str) -> Any:
    if not isinstance(value, kind):
        raise wrong_type(wanted, value)
    return value


def report_lost_mark(source: Any) -> None:
    """Call this wherever a value is read as plain data, such as a number, which has no place for the mark.

    The enclosing blocks take the mark over. Where they promise proofs, nobody would look for it, so there is a warning.
    """
    if not source.probabilistic:
        return

    run = current()
    run._mark()
    if run._proof:
        note("this result rests on a probabilistic one; compute that again with proofs to settle it")
