"""Families of problems of any size, each written for spbw and for its fastest peer.

Both sides print only the number of elements of the reduced basis over GF(32003).
"""

from __future__ import annotations

import itertools
import json
import random
from collections.abc import Callable
from dataclasses import dataclass, field

PRIME = 32003


@dataclass
class Problem:
    variables: list[str]
    generators: list[str]
    # (i, j) with i < j: the constant and the tail of variables[j]*variables[i].
    rules: dict[tuple[int, int], tuple[int, str]] = field(default_factory=dict)
    blocks: list[int] | None = None
    peer: str = "Singular"

    def toml(self) -> str:
        names = self.variables
        relations = [
            f"{names[j]}*{names[i]} = {c}*{names[i]}*{names[j]} + {tail}" for (i, j), (c, tail) in self.rules.items()
        ]
        order = ", ".join(map(str, self.blocks or [len(names)]))
        return (
            f'[algebra]\ncoefficients = "GF({PRIME})"\nvariables = {json.dumps(names)}\n'
            f'relations = {json.dumps(relations)}\norder = "blocks({order})"\n'
            f'[input]\nM = {json.dumps(self.generators)}\n[compute]\nsize = "len(gb(M))"\n'
        )

    def singular(self) -> str:
        n = len(self.variables)
        order = ",".join(f"dp({size})" for size in self.blocks or [n])
        lines = [f"ring R={PRIME},({','.join(self.variables)}),({order}); matrix C[{n}][{n}]; matrix D[{n}][{n}];"]
        for i, j in itertools.combinations(range(n), 2):
            c, tail = self.rules.get((i, j), (1, "0"))
            lines.append(f"C[{i + 1},{j + 1}]={c}; D[{i + 1},{j + 1}]={tail};")
        lines.append("def A=nc_algebra(C,D); setring A; option(redSB); option(redTail);")
        return "\n".join([*lines, f"ideal M={','.join(self.generators)};", "size(slimgb(M)); quit;\n"])

    def macaulay2(self) -> str:
        """Only for Weyl algebras."""
        pairs = ",".join(f"{self.variables[i]}=>{self.variables[j]}" for i, j in self.rules)
        ring = f"W = ZZ/{PRIME}[{','.join(self.variables)}, WeylAlgebra => {{{pairs}}}];"
        return f"{ring}\nprint numcols gens gb ideal({','.join(self.generators)});\n"


def quantum(n: int) -> Problem:
    """n - 3 dense quadrics in a quantum affine space of n variables."""
    rng, names = random.Random(n), [f"x{i}" for i in range(1, n + 1)]
    constants = itertools.cycle([2, 3, 5, 7, 11, 13, 17])
    rules = {(i, j): (next(constants), "0") for i, j in itertools.combinations(range(n), 2)}
    monomials = list(itertools.combinations_with_replacement(names, 2))
    quadrics = ["+".join(f"{rng.randint(1, 9)}*{a}*{b}" for a, b in monomials) for _ in range(n - 3)]
    return Problem(names, quadrics, rules)


def annfd(n: int) -> Problem:
    """The left ideal of U(sl2) from its representation of dimension n + 1."""
    weights = "*".join(f"(h+({w}))" for w in range(-n, n + 1, 2))
    rules = {(0, 1): (1, "-h"), (0, 2): (1, "2*e"), (1, 2): (1, "-2*f")}
    return Problem(["e", "f", "h"], [f"e^{n + 1}", f"f^{n + 1}", weights], rules)


def reiffen(p: int) -> Problem:
    """The annihilator of f^s for the Reiffen curve (p, p + 1), by eliminating dt."""
    generators = [
        f"s+(x^{p}+y^{p + 1}+x*y^{p})*dt",
        f"dx+({p}*x^{p - 1}+y^{p})*dt",
        f"dy+({p + 1}*y^{p}+{p}*x*y^{p - 1})*dt",
    ]
    rules = {(0, 1): (1, "dt"), (2, 4): (1, "1"), (3, 5): (1, "1")}
    return Problem(["dt", "s", "x", "y", "dx", "dy"], generators, rules, blocks=[1, 1, 4])


def gkz(n: int) -> Problem:
    """The GKZ system of the monomial curve [0, 1, ..., n - 1]."""
    minors = [f"d{i}*d{j + 1}-d{i + 1}*d{j}" for i, j in itertools.combinations(range(n - 1), 2)]
    euler = ["+".join(f"x{i}*d{i}" for i in range(n)) + "-1/3", "+".join(f"{i}*x{i}*d{i}" for i in range(n)) + "-2/7"]
    names = [f"{letter}{i}" for letter in "xd" for i in range(n)]
    return Problem(names, minors + euler, {(i, n + i): (1, "1") for i in range(n)}, peer="Macaulay2")


# Each family with its first size and the step between sizes.
FAMILIES: dict[str, tuple[Callable[[int], Problem], int, int]] = {
    "quantum": (quantum, 7, 1),
    "annfd": (annfd, 20, 5),
    "reiffen": (reiffen, 8, 1),
    "gkz": (gkz, 7, 1),
}
