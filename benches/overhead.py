#!/usr/bin/env python3
"""Time the smallest calls of the Python package. Each time includes the Rust work, so it bounds the overhead."""

import timeit

import spbw

CALLS = ["x + d", "d * x", "2 * x", "x == d", "x.degree()", "x.lt()", "I.len()"]
REPEATS = 20_000


def microseconds(call: str, names: dict[str, object]) -> float:
    return min(timeit.repeat(call, globals=names, number=REPEATS, repeat=7)) / REPEATS * 1e6


def main() -> None:
    algebra = spbw.family("weyl(1)")
    x, d = algebra.gens()
    names: dict[str, object] = {"x": x, "d": d, "I": algebra.ideal(d).gb()}

    print("| Call | µs | µs inside `options` |\n|---|--:|--:|")
    for call in CALLS:
        plain = microseconds(call, names)
        with spbw.options(timeout=3600):
            print(f"| `{call}` | {plain:.1f} | {microseconds(call, names):.1f} |")


if __name__ == "__main__":
    main()
