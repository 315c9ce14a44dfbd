#!/usr/bin/env python3
"""Time spbw beside Singular, Macaulay2 and msolve.

  compare.py [FOLDER-OR-PROBLEM ...]    every problem under benches/problems by default
  compare.py --reach [FAMILY ...]       the largest size that finishes in a minute, on each side

Times are whole-process wall seconds. The peers are found on PATH, or through the variables SINGULAR,
M2 and MSOLVE. Each of spbw's answers is checked against its digest in answers.json, and a wrong one
ends the script. spbw is built with cargo unless the variable SPBW names a binary.

ore_algebra is not run. Its time is estimated from ore_algebra.json, which records it as a multiple of
Singular's time on one problem, and that problem is timed now. The .sage scripts show what it was asked.
"""

from __future__ import annotations

import argparse
import functools
import hashlib
import json
import math
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from families import FAMILIES

HERE = Path(__file__).resolve().parent
REACH_SECONDS = 60.0
RACE_SECONDS = 180.0


@dataclass
class Run:
    seconds: float
    mebibytes: int
    last_line: str
    digest: str


def run(command: list[str], limit: float) -> Run | None:
    """None when the command passes the limit; any other failure ends the script."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        timer = threading.Timer(limit, child.kill)
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        if seconds >= limit:
            return None
        output.seek(0)
        last_line, digest = "", hashlib.sha256()
        for line in output:
            # A proved result differs from a probabilistic one only in its comment.
            digest.update(line.split("#")[0].strip().encode())
            # Singular reports an error this way and still exits with 0.
            status, last_line = status or line.startswith("   ? "), line[:200]
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return Run(seconds, usage.ru_maxrss // 1024, last_line, digest.hexdigest()[:16])


def peer(problem: Path) -> tuple[str, list[str]] | None:
    if (script := problem.with_suffix(".sing")).exists():
        return "Singular", [os.environ.get("SINGULAR", "Singular"), "-q", "--no-warn", str(script)]
    if (script := problem.with_suffix(".m2")).exists():
        return "Macaulay2", [os.environ.get("M2", "M2"), "--script", str(script)]
    if (script := problem.with_suffix(".ms")).exists():
        # For leading monomials, msolve gets its fastest (probabilistic) linear algebra.
        flags = ["-g", "1", "-l", "44"] if "leading_monomials" in problem.read_text() else ["-g", "2"]
        return "msolve", [os.environ.get("MSOLVE", "msolve"), *flags, "-t", str(os.cpu_count()), "-f", str(script)]
    return None


def best(command: list[str], runs: int) -> Run | None:
    finished = [found for _ in range(runs) if (found := run(command, RACE_SECONDS))]
    return min(finished, key=lambda found: found.seconds, default=None)


@functools.cache
def yardstick(runs: int) -> float:
    """The time that the figures in ore_algebra.json are multiples of."""
    singular = peer(HERE / "problems" / "prime" / "quantum-7-4.toml")
    found = best(singular[1], runs) if singular else None
    return found.seconds if found else sys.exit("Singular did not finish the yardstick")


def time_peer(problem: Path, runs: int) -> tuple[str, float | None]:
    """The peer's three cells of the table, and its seconds if it finished."""
    if problem.with_suffix(".sage").exists():
        seconds = json.loads((HERE / "ore_algebra.json").read_text())[problem.stem] * yardstick(runs)
        return f"ore_algebra, estimated | {seconds:.3f} | ", seconds

    if not (rival := peer(problem)):
        return " | | ", None
    found = best(rival[1], runs)
    return f"{rival[0]} | {cells(found)}", found.seconds if found else None


def cells(found: Run | None) -> str:
    return f"{found.seconds:.3f} | {found.mebibytes}" if found else f"> {RACE_SECONDS:.0f} | "


def check(problem: Path, found: Run) -> None:
    """Reduced bases are unique and print in one way, so a digest of the text identifies the answer."""
    name = f"{problem.parent.name}/{problem.stem}"
    expected = json.loads((HERE / "answers.json").read_text()).get(name)
    if expected is None:
        print(f"{name} has no recorded answer; this one has the digest {found.digest}", file=sys.stderr)
    elif expected != found.digest:
        sys.exit(f"{name}: the answer is wrong; its digest is {found.digest} and not {expected}")


def race(spbw: list[str], places: list[Path], runs: int) -> None:
    problems = sorted(found for place in places for found in ([place] if place.is_file() else place.rglob("*.toml")))
    print("| Problem | spbw, s | MiB | Peer | Peer, s | MiB | Ratio |\n|---|--:|--:|---|--:|--:|--:|")
    ratios: dict[str, list[float]] = {}
    for problem in problems:
        ours = best([*spbw, str(problem)], runs)
        if ours:
            check(problem, ours)
        other, their_seconds = time_peer(problem, runs)

        ratio = ""
        if ours and their_seconds:
            ratios.setdefault(problem.parent.name, []).append(their_seconds / ours.seconds)
            ratio = f"{their_seconds / ours.seconds:.1f}"
        print(f"| {problem.parent.name}/{problem.stem} | {cells(ours)} | {other} | {ratio} |", flush=True)
    for folder, found in ratios.items():
        mean = math.exp(sum(map(math.log, found)) / len(found))
        print(f"{folder}: geometric mean {mean:.1f}, least {min(found):.1f}")


def reach(spbw: list[str], family: str, ours: bool, scratch: Path) -> None:
    """Grows the size by extrapolation, until one size finishes and the next does not."""
    make, size, step = FAMILIES[family]
    finished: list[tuple[int, float]] = []
    too_large = math.inf
    while size < too_large:
        problem, path = make(size), scratch / f"{family}.toml"
        path.write_text(problem.toml())
        if problem.peer == "Singular":
            path.with_suffix(".sing").write_text(problem.singular())
        else:
            path.with_suffix(".m2").write_text(problem.macaulay2())
        rival = peer(path)
        side, command = rival if rival and not ours else ("spbw", [*spbw, str(path)])
        found = run(command, REACH_SECONDS)
        elements = found.last_line.split("#")[0].split()[-1] if found else ""
        print(f"| {family} | {size} | {side} | {cells(found) if found else 'too slow | '} | {elements} |", flush=True)
        if found:
            finished.append((size, found.seconds))
        else:
            too_large = size
        if not finished:
            return
        last, seconds = finished[-1]
        size = last + step
        if len(finished) > 1 and seconds > finished[-2][1]:
            rate = math.log(seconds / finished[-2][1]) / (last - finished[-2][0])
            guess = min(last + math.log(REACH_SECONDS / seconds) / rate, 1.5 * last, too_large - step)
            size = max(size, int(guess) // step * step)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--reach", action="store_true")
    parser.add_argument("--side", choices=["spbw", "peer"], help="with --reach, measure one side only")
    parser.add_argument("--runs", type=int, default=1, help="report the least time of this many runs")
    parser.add_argument("--proof", action="store_true", help="pass --proof to spbw")
    options = parser.parse_args()
    if "SPBW" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=HERE.parent, check=True)
    binary = os.environ.get("SPBW", str(HERE.parent / "target" / "release" / "spbw"))
    spbw = [binary, "run", "--quiet", *(["--proof"] if options.proof else [])]
    if not options.reach:
        race(spbw, [Path(name) for name in options.names] or [HERE / "problems"], options.runs)
        return
    print("| Family | Size | Program | Seconds | MiB | Elements |\n|---|--:|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for family in options.names or FAMILIES:
            for side in [options.side] if options.side else ["spbw", "peer"]:
                reach(spbw, family, side == "spbw", Path(scratch))


if __name__ == "__main__":
    main()
