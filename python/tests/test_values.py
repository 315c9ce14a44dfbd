"""Elements, vectors, matrices and modules behave as Python's own values do."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import spbw
from conftest import ROOT, sample


def test_the_first_example(A):
    x, d = A.gens()
    I = A.ideal(x * d - 1, "d^3")

    assert [str(g) for g in I.gb()] == ["d^2", "x*d - 1"]
    assert d**2 in I and d not in I and I.gkdim() == 1 and I.vdim() == math.inf


def test_the_ring_axioms_hold_through_the_operators(algebra):
    rng = random.Random(1)
    for _ in range(10):
        f, g, h = (sample(algebra, rng) for _ in range(3))

        assert (f * g) * h == f * (g * h) and f * (g - h) == f * g + -(f * h)
        assert f**2 == f * f and f**0 == 1 and 3 - f == -(f - 3) and 2 * f == f + f
        assert algebra(str(f)) == f and hash(f + g) == hash(g + f)
        assert f == sum(
            c * math.prod(algebra(name) ** e for name, e in zip(algebra.variables, powers, strict=True))
            for powers, c in f.to_dict().items()
        )


def test_numbers_are_coefficients(A):
    x, d = A.gens()

    assert Fraction(1, 2) * x == x / 2 == A("x/2") and 10**50 * d == A("10^50*d")
    assert d * x - x * d == 1 and 1 / A(3) == Fraction(1, 3) and A("1/2") == 0.5
    assert int(A(-4)) == -4 and A("2/6").to_fraction() == Fraction(1, 3)
    assert {A(3): "three", A("1/2"): "half"} == {3: "three", Fraction(1, 2): "half"}
    assert x and not x - x


def test_an_exponent_is_no_residue():
    (x,) = spbw.Algebra("GF(5)", ["x"]).gens()

    assert (x**7).degree() == 7 and 7 * x == 2 * x and x / 2 == 3 * x
    assert x != Fraction(1, 5)


def test_a_constant_hashes_as_its_number(algebra):
    assert hash(algebra(5)) == hash(5) and algebra(0).to_fraction() == 0


def test_vectors(A):
    x, d = A.gens()
    v = A.vector([x, 1])

    assert d * v == (x * d + 1, d) and v * d == [x * d, d]
    assert list(v) == [x, 1] and v[-1] == 1 and v[:1] == [x] and len(v) == 2
    assert sum([v, v]) == 2 * v == v + [x, 1] and v - v == 0 and v != 0 and v != (x, 1, 0)
    assert hash(v) == hash((x, A(1)))


def test_matrices(A):
    x, d = A.gens()
    P = A.matrix([[1, d], [0, 1]])

    assert P.shape == (2, 2) and P[0, 1] == d and P[:, 1] == [d, 1] and P[1] == (0, 1)
    assert P @ P == P**2 == [[1, 2 * d], [0, 1]] and P.left_inverse() * P == A.identity(2)
    assert P + P == 2 * P and P - A.identity(2) == [[0, d], [0, 0]]
    assert A.vector([x, 1]) * P == (x, x * d + 1) and P.transpose()[1, 0] == d
    assert P != A.identity(2) and P.equal(A.identity(2))


def test_modules_are_compared_as_sets_and_listed_by_their_generators(A):
    x, d = A.gens()
    I, J = A.ideal(x * d - 1, d**3), A.ideal([d**2, x * d - 1])

    assert I == J and len({I, J}) == 1 and list(I) != list(J) and I[1] == d**3
    assert I != A.ideal(d**2) and I + [d] == A.ideal(1) == A.ideal(I, d)
    assert A.ideal(x) * A.ideal(1) == A.ideal(1) and A.ideal() == A.ideal(0)

    M = A.submodule([[x, d], [0, 1]])
    assert (x, 0) in M and [1, 0] not in M and M.rank == 2 and M != I
    assert A.submodule([], rank=3).rank == 3


def test_a_multiple_or_an_image_of_a_module_is_a_module():
    R = spbw.Algebra("QQ", ["x", "y"])
    x, y = R.gens()
    I, M = R.ideal(x, y), R.submodule([[x, 0], [0, y]])

    assert x * x * y in I * x and x * y in -I and 2 * I == 3 * I == I / 5 and list(2 * (x * I)) == [2 * x**2, 2 * x * y]
    assert (x**3, 0) in x * M and (x**2, 0) in x * M + y * M and (x**3, 0) in M**2
    assert x * y in I.substitute([x], [y]) and (x * y,) in M * [[1], [0]]
    assert (x * R.submodule([], 3)).rank == 3 and (x * R.ideal()).is_ideal

    first, second = I.resolution()
    assert second @ first == [[0]] and [x, y] @ M == (x**2, y**2)


def test_sides(A):
    x, d = A.gens()
    R = A.ideal(d).right()

    assert R.side == "right" and d * x in R and x * d not in R
    with pytest.raises(spbw.InvalidError, match="one side"):
        R + A.ideal(x)
    with pytest.raises(spbw.InvalidError, match="right module"):
        A.submodule(R)
    with pytest.raises(spbw.InvalidError, match="left module"):
        A.ideal(d).gb().right_gb()

    assert A.ideal(d).right_gb() == R != A.ideal(d) and A.ideal(x, d) == A.ideal(1).right()


def test_identities_among_the_results(A):
    x, d = A.gens()
    F, f = A.ideal(x * d - 1, d**3), x**2 * d**3 + d

    division = f.divide(F)
    assert sum(q * g for q, g in zip(division.quotients, F, strict=True)) + division["remainder"] == f
    assert list(division) == ["quotients", "remainder"]

    assert len(F.syz()) > 0 and all(z * F == 0 for z in F.syz())
    assert (d**2).lift(F) * F == d**2


def test_results_outside_the_algebra():
    R = spbw.Algebra("QQ", ["x", "y"])
    I = R.ideal("x^2", "x*y")

    assert (I.betti().total, I.betti().table) == ([1, 2, 1], [[1, 0, 0], [0, 2, 1]])
    assert (I.hilbert_series().numerator, I.hilbert_series().dimension) == ([1, 1, -1], 1)
    assert I.hilbert_polynomial()(9) == I.hilbert_function(9) == 1
    assert R.ideal("x^2 - 2", "2*y - 1").solve(4)[1] == [Decimal("1.414"), Fraction(1, 2)]
    assert R("x^2 + y^3").bfunction() == [Fraction(-5, 6), -1, Fraction(-7, 6)]

    S = R.semigroup([3, 5])
    assert S.frobenius == 7 and R.apery(S, 3) == [0, 5, 10]


def test_a_result_of_another_algebra_can_be_computed_with():
    f = spbw.Algebra("QQ", ["x"])("x^2")
    first, second = f.annihilator(), f.annihilator()

    assert first.algebra is second.algebra is not f.algebra
    assert first == second and first.gkdim() == 2


def test_telescopers_meet_the_elements_of_the_whole_algebra():
    A = spbw.Algebra("QQ(n, k)", ["Sn", "Sk"], ["Sn*n = (n + 1)*Sn", "Sk*k = (k + 1)*Sk"])
    Sn, Sk = A.gens()
    I = A.annihilator_of("binomial(n, k)")

    found = I.telescope(Sk)
    (T,), (C,) = found.telescopers, found.certificates
    assert T.algebra.variables == ("Sn",) and T == Sn - 2 and hash(T) == hash(Sn - 2)
    assert T + (Sk - 1) * C in I and Sn - 2 in found.telescopers
    assert T.sequence([1], 5) == [1, 2, 4, 8, 16] and A(T).algebra is A and T * "Sk" == T * Sk


def test_a_problem_file_gives_python_objects():
    path = ROOT / "algebras/thesis/3-1-2-syzygies.toml"
    results = spbw.run(path)

    assert list(results) == ["G", "S"] and results["S"].algebra is spbw.Algebra.load(path)
    assert results["S"] == results["S"].algebra.submodule([["x1*x2", -1]])


def test_keys_override_those_of_a_file(tmp_path):
    path = tmp_path / "weyl.toml"
    path.write_text('[algebra]\nfamily = "weyl(1)"')

    assert spbw.Algebra.load(path, coefficients="GF(2)")("d1^2*x1 - x1*d1^2") == 0
    assert spbw.Algebra.load(path) is spbw.family("weyl(1)")


def test_a_declaration_gives_its_algebra_again(algebra):
    assert spbw.Algebra(**algebra.declaration) is algebra


def test_values_show_as_latex(A):
    x, d = A.gens()

    assert (d * x / 2)._repr_latex_() == r"$\displaystyle \frac{1}{2}\,x\,d +\frac{1}{2}$"
    assert A.matrix([[x, 1], [0, d]]).latex() == r"\begin{pmatrix}x & 1 \\ 0 & d\end{pmatrix}"
    assert A.ideal(x, d).latex() == r"\left\langle x,\; d\right\rangle"
    assert repr(A.ideal(x).right()) == "[x] (right)"


def test_huge_values_are_cut_short(A):
    x, d = A.gens()
    f = (x + d + 1) ** 60

    for value in [f, A.vector([f] * 50), A.matrix([[f] * 9] * 9), A.ideal([f] * 50), A(10**100000)]:
        assert len(repr(value)) < 3000 and "…" in repr(value)
        assert len(value._repr_latex_()) < 6000 and "dots" in value._repr_latex_()
    assert A(str(f)) == f
