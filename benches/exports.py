#!/usr/bin/env python3
"""Export problem files, run the scripts in the real Singular and Macaulay2, and compare the answers with spbw's.

usage: benches/exports.py FOLDER-OR-FILE ...

The peers are found on PATH, or through the variables SINGULAR and M2. SPBW names the binary, which is
target/release/spbw by default. A file that spbw itself refuses is left out. The exit code is 1 if an answer differs
or a script fails. A peer that needs more than SECONDS_EACH, by default 60, is counted apart.

Answers must be identical, item by item, unless the manual leaves a choice. Cofactors must give the same vectors, and
generators the same module.
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import tomllib

SPBW = os.environ.get("SPBW", "target/release/spbw")
SECONDS = float(os.environ.get("SECONDS_EACH", "60"))
PEERS = {
    "singular": [os.environ.get("SINGULAR", "Singular"), "-q", "--no-warn"],
    "macaulay2": [os.environ.get("M2", "M2"), "--script"],
}
ANY_GENERATORS = re.compile(r"kernel\(|eliminate\(|[A-Za-z]\w*\*[A-Za-z]\w*$")


def run(*command: str | Path, lines: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=lines, capture_output=True, text=True, timeout=SECONDS, check=False)


def in_own_names(text: str, script: str) -> str:
    own = dict(re.findall(r"^(?://|--) (\w+) stands for (.+)$", script, re.MULTILINE))
    return re.sub(r"\w+", lambda word: f"({own[word[0]]})" if word[0] in own else word[0], text)


def value_of(problem: Path, expression: str) -> str:
    """The value as spbw prints it, without spaces."""
    return re.sub(r"\s|#.*", "", run(SPBW, "repl", problem, lines=expression).stdout)


def agrees(problem: Path, name: str, ours: object, theirs: str) -> bool:
    if isinstance(ours, int) or ours == "infinite":
        return theirs == str(ours).lower()

    file = tomllib.loads(problem.read_text(encoding="utf-8-sig"))
    definition = str(file["compute"][name])
    is_over_integers = file.get("algebra", {}).get("coefficients", "").startswith("ZZ")
    mine = json.dumps(ours, ensure_ascii=False).replace('"', "")

    test = f"identical({mine}, {theirs})"
    if "_primes(" in definition and isinstance(ours, list):
        sets = [sorted(re.findall(r"\[[^][]*\]", value_of(problem, text)[1:-1])) for text in (mine, theirs)]
        return sets[0] == sets[1]
    if module := re.fullmatch(r"lift\(.*, (\w+)\)", definition):
        test = f"identical({name}*{module[1]}, {theirs}*{module[1]})"
    elif theirs.startswith("[") and (is_over_integers or ANY_GENERATORS.match(definition)):
        test = f"equal({mine}, {theirs})"
    return value_of(problem, test) == "true"


def verdict(problem: Path, peer: str, results: dict[str, object]) -> str:
    export = run(SPBW, "export", problem, "--to", peer)
    if export.returncode != 0:
        return "refused" if "cannot" in export.stderr else f"FAILED: {export.stderr}"

    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as script:
        script.write(export.stdout)
        script.flush()
        try:
            answer = run(*PEERS[peer], script.name)
        except subprocess.TimeoutExpired:
            return "too slow"

    lines = answer.stdout.splitlines()
    if answer.returncode != 0 or len(lines) != len(results):
        return f"FAILED: {(answer.stderr + answer.stdout)[:500]}"
    for line, (name, ours) in zip(lines, results.items(), strict=True):
        if not agrees(problem, name, ours, in_own_names(line.removeprefix(f"{name} = "), export.stdout)):
            return f"FAILED: {line[:300]} differs from {str(ours)[:300]}"
    return "agree"


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    places = [Path(place) for place in sys.argv[1:]]
    problems = sorted(file for place in places for file in ([place] if place.is_file() else place.rglob("*.toml")))

    counts: Counter[tuple[str, str]] = Counter()
    for problem in problems:
        ours = run(SPBW, "run", problem, "--format", "json")
        for peer in PEERS if ours.returncode == 0 else []:
            found = verdict(problem, peer, json.loads(ours.stdout)["results"])
            counts[peer, found.split(":")[0]] += 1
            if found not in ("agree", "refused"):
                print(f"{problem.parent.name}/{problem.stem} in {peer}: {found}", flush=True)

    for (peer, found), count in sorted(counts.items()):
        print(f"{peer}: {count} {found}")
    return int(any(found == "FAILED" for _, found in counts))


if __name__ == "__main__":
    sys.exit(main())
