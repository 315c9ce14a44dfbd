#!/usr/bin/env python3
"""Measure the share of a large computation that a cluster cannot take over.

  cluster.py [NAME[:SIZE] ...]    every problem at its usual size by default

The client runs on one thread, beside one worker with one thread. The worker's time in its tasks is parallel. All the
processor time of the client's process, which holds Dask's scheduler too, counts as serial. Nothing is printed or proved.
"""

from __future__ import annotations

import itertools
import math
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from distributed import Client, LocalCluster

import spbw
from families import FAMILIES

WORKERS = 64

Computation = Callable[[], spbw.Module]


def over_rationals(family: str) -> Callable[[int], Computation]:
    def computation(size: int) -> Computation:
        problem = FAMILIES[family][0](size)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "problem.toml"
            path.write_text(problem.toml())
            return spbw.Algebra.load(path, coefficients="QQ").ideal(problem.generators).gb

    return computation


def operators(n: int) -> spbw.Algebra:
    return spbw.family(f"operators({', '.join(f'Dx{i}' for i in range(n))})")


def appell_sum(n: int) -> Computation:
    """The annihilator of a sum of n Appell functions F2."""
    algebra, euler = operators(2), "x0*Dx0 + x1*Dx1"

    def appell(k: int) -> spbw.Module:
        return algebra.ideal(
            f"Dx{i}*(x{i}*Dx{i} - {i + 1}/{k + 3}) - ({euler} + 1/{k + 2})*(x{i}*Dx{i} + {k + 1}/{2 * i + 11})"
            for i in range(2)
        )

    def intersection() -> spbw.Module:
        common = appell(0)
        for k in range(1, n):
            common = common.intersect(appell(k))
        return common.gb()

    return intersection


def gkz_operators(n: int) -> Computation:
    """The GKZ system of the monomial curve [0, 1, ..., n - 1], over the rational functions."""
    minors = [f"Dx{i}*Dx{j + 1} - Dx{i + 1}*Dx{j}" for i, j in itertools.combinations(range(n - 1), 2)]
    degree = " + ".join(f"x{i}*Dx{i}" for i in range(n))
    weight = " + ".join(f"{i}*x{i}*Dx{i}" for i in range(n))
    return operators(n).ideal(minors, f"{degree} - 1/3", f"{weight} - 2/7").gb


PROBLEMS: dict[str, tuple[Callable[[int], Computation], int]] = {
    "quantum": (over_rationals("quantum"), 8),
    "annfd": (over_rationals("annfd"), 70),
    "reiffen": (over_rationals("reiffen"), 18),
    "gkz": (over_rationals("gkz"), 8),
    "appell-sum": (appell_sum, 7),
    "gkz-operators": (gkz_operators, 8),
}


def measure(name: str, size: int, client: Client) -> str:
    computation = PROBLEMS[name][0](size)

    started = time.process_time()
    with spbw.options(proof=False, threads=1, client=client) as run:
        computation()
    serial = time.process_time() - started

    # No worker can do less than a whole task.
    tasks, parallel = len(run.tasks), sum(task.seconds for task in run.tasks)
    shared = math.ceil(tasks / WORKERS) * parallel / tasks if tasks else 0
    total = serial + parallel
    return f"| {name} | {size} | {total:.0f} | {tasks} | {serial / total:.0%} | {total / (serial + shared):.1f} |"


def main() -> None:
    print(f"| Problem | Size | One core, s | Tasks | Serial | Gain with {WORKERS} workers, at most |")
    print("|---|--:|--:|--:|--:|--:|")

    one_worker = LocalCluster(n_workers=1, threads_per_worker=1, memory_limit=0, dashboard_address=None)
    with one_worker, Client(one_worker) as client:
        for word in sys.argv[1:] or PROBLEMS:
            name, _, size = word.partition(":")
            print(measure(name, int(size or PROBLEMS[name][1]), client), flush=True)


if __name__ == "__main__":
    main()
