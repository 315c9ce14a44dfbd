#!/usr/bin/env python3
"""Make and check a certificate for each problem file, and report its size and the two times.

usage: benches/certificates.py FOLDER-OR-FILE ...

SPBW names the binary, which is target/release/spbw by default. A file that is refused, or that makes no claim, is
left out. The exit code is 1 if a call lacks the evidence that its function offers, or a certificate fails.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPBW = os.environ.get("SPBW", "target/release/spbw")
SECONDS = os.environ.get("SECONDS_EACH", "600")


def timed(*arguments: str | Path) -> tuple[subprocess.CompletedProcess[str], float]:
    start = time.perf_counter()
    run = subprocess.run([SPBW, *arguments, "--timeout", SECONDS], capture_output=True, text=True, check=False)
    return run, time.perf_counter() - start


def is_certified(problem: Path, certificate: Path) -> bool:
    if timed("run", problem)[0].returncode != 0:
        return True

    name = f"{problem.parent.name}/{problem.stem}"
    made, making = timed("run", problem, "--certificate", certificate)
    if made.returncode != 0 or "has none" in made.stderr:
        print(f"| {name} | {made.stderr.strip()} |", flush=True)
        return False

    claims = len(json.loads(certificate.read_text())["claims"])
    checked, checking = timed("verify", certificate)
    verdict = "" if checked.returncode == 0 else " NOT PROVED"
    if claims or verdict:
        size = certificate.stat().st_size / 1e6
        print(f"| {name} | {claims} | {size:.2f} | {making:.2f} | {checking:.2f} |{verdict}", flush=True)
    return not verdict


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    places = [Path(place) for place in sys.argv[1:]]
    problems = sorted(file for place in places for file in ([place] if place.is_file() else place.rglob("*.toml")))

    print("| Problem | Claims | MB | Making, s | Checking, s |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [is_certified(problem, Path(folder) / "certificate.json") for problem in problems]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
