"""Conversion to and from SymPy."""

import random
import subprocess
import sys

import pytest
import sympy

import spbw
from conftest import sample


def test_there_and_back_and_products_in_sympy(algebra):
    rng = random.Random(3)
    for _ in range(5):
        f, g = sample(algebra, rng), sample(algebra, rng)
        assert algebra(f.to_sympy()) == f
        assert algebra(sympy.expand(f.to_sympy() * g.to_sympy())) == f * g


def test_only_central_generators_become_commutative_symbols():
    A = spbw.Algebra("QQ(a, x)", ["d"], ["[d, x] = 1"])
    f = A("a/(x + 1)*d + 1/2")
    a, (x, d) = sympy.Symbol("a"), sympy.symbols("x d", commutative=False)

    assert f.to_sympy() == a * (x + 1) ** -1 * d + sympy.Rational(1, 2)
    assert A(f.to_sympy()) == f and A(d * x) == A("x*d + 1")
    assert f.to_sympy(commutative=True) == sympy.sympify("a*d/(x + 1) + 1/2")


def test_a_basis_agrees_with_that_of_sympy():
    x, y = sympy.symbols("x y")
    equations = [x**2 + y / 3 - 1, x * y - 2]
    basis = spbw.Algebra("QQ", ["x", "y"], order="lex").ideal(equations).gb()

    assert set(basis.to_sympy()) == set(sympy.groebner(equations, x, y, order="lex", domain="QQ").exprs)


def test_matrices_formulas_and_series():
    R, (x, t, n) = spbw.Algebra("QQ", ["x", "y"]), sympy.symbols("x t n")
    P = sympy.Matrix([[x, 1], [0, sympy.Rational(1, 2)]])

    assert (R(P) ** 2).to_sympy() == P**2 and R(sympy.Poly(x**2)) == R("x^2")
    assert R.ideal().hilbert_series().to_sympy() == 1 / (1 - t) ** 2
    assert R.ideal().hilbert_polynomial().to_sympy() == n + 1

    D = spbw.Algebra("QQ(x)", ["d"], ["[d, x] = 1"])
    assert D.annihilator_of(sympy.exp(x**2)) == D.ideal("d - 2*x")


def test_a_number_of_sympy_on_the_left_stays_in_the_algebra():
    F = spbw.Algebra("GF(5)", ["x"])
    assert [str(f) for f in (sympy.Integer(4) * F(3), 1 / sympy.Integer(2) + F(0), sympy.Symbol("x") * F(2))] == [
        "2",
        "-2",
        "2*x",
    ]


def test_rows_and_columns_go_back(A):
    v, I = A.vector(["x", "d"]), A.ideal("x*d", "d^2")
    assert A.vector(v.to_sympy()) == v and A.ideal(I.to_sympy()) == I


def test_a_formula_must_be_exact():
    S, n = spbw.family("operators(Sn)"), sympy.Symbol("n")

    assert S.annihilator_of(sympy.rf(sympy.Rational(1, 3), n)) == S.ideal("Sn - n - 1/3")
    with pytest.raises(spbw.InvalidError, match="exact"):
        S.annihilator_of(0.5**n)


def test_what_has_no_one_reading_is_refused(A):
    x, d, y = sympy.symbols("x d y")
    for expression, words in [(d * x, "order"), (0.5 * x, "exact"), (sympy.sin(x), "sin"), (y, "no generator")]:
        with pytest.raises(spbw.InvalidError, match=words):
            A(expression)


def test_the_package_needs_neither_sympy_nor_dask():
    code = """if True:
        import sys
        sys.modules["sympy"] = sys.modules["distributed"] = None
        import spbw
        I = spbw.family("weyl(1)").ideal("d1").gb()
        for call in [I.to_sympy, lambda: I.gb(client=object())]:
            try:
                call()
            except spbw.Error as error:
                print(error)
    """
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "pip install sympy" in printed and "spbw[dask]" in printed
