"""These tests run against the installed package. `tests/run` builds the wheel and installs it afresh."""

from pathlib import Path

import pytest

import spbw

ROOT = Path(__file__).resolve().parents[2]

# Every kind of ring and of algebra, in a small example.
KINDS = {
    "weyl": {"family": "weyl(2)"},
    "enveloping": {"family": "sl(2)", "coefficients": "GF(7)"},
    "integers": {"coefficients": "ZZ[t]", "variables": ["s"], "sigma": {"s": {"t": "t + 1"}}},
    "residues": {"coefficients": "ZZ/12", "variables": ["x", "y"]},
    "operators": {"coefficients": "QQ(q, x)", "variables": ["Q"], "relations": ["Q*x = q*x*Q"]},
    "algebraic": {"coefficients": "QQ(x)[a]/(a^2 - x)", "variables": ["∂"], "relations": ["[∂, x] = 1"]},
    "tower": {"coefficients": "QQ[i]/(i^2 + 1)[s, t]", "variables": ["d"], "relations": ["[d, t] = i"]},
    "laurent": {"coefficients": "QQ[t, 1/t]", "variables": ["d"], "relations": ["[d, t] = 1"]},
    "torus": {"variables": ["x", "y"], "relations": ["y*x = 2*x*y"], "invertible": ["x", "y"]},
    "quaternions": {"variables": ["i", "j"], "relations": ["j*i = -i*j"], "modulo": ["i^2 + 1", "j^2 + 1"]},
}


@pytest.fixture
def A():
    return spbw.Algebra("QQ", ["x", "d"], ["d*x = x*d + 1"])


@pytest.fixture(params=KINDS)
def algebra(request):
    return spbw.Algebra(**KINDS[request.param])


def sample(algebra, rng):
    """A few products of generators and of their inverses, with small coefficients."""
    names = [*algebra._native.coefficient_names(), *algebra.variables]
    terms = ("*".join([str(rng.randint(-5, 5)), *rng.choices(names, k=rng.randint(0, 3))]) for _ in range(4))
    return sum(algebra(term) for term in terms)


def quadrics(coefficients="QQ", n=6, constant="3"):
    """A new ideal in a quantum space. It is homogeneous, and large enough to be computed modulo primes."""
    names = [f"x{i}" for i in range(n)]
    pairs = [(a, b) for i, a in enumerate(names) for b in names[i:]]
    relations = [f"{b}*{a} = {constant if k == 1 else k + 2}*{a}*{b}" for k, (a, b) in enumerate(pairs) if a != b]

    def quadric(seed):
        return " + ".join(f"{(seed * k * k + k + seed) % 19 - 9}*{a}*{b}" for k, (a, b) in enumerate(pairs))

    return spbw.Algebra(coefficients, names, relations).ideal(quadric(seed) for seed in range(2, n))


def endless():
    """A call that would take far longer than any test."""
    spbw.family("sl(2)").ideal("e^3000").twosided_gb()
