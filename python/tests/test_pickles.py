"""Values come back whole from a pickle, here and in another process."""

import copy
import pickle
import random
import subprocess
import sys
from pathlib import Path

import pytest

import spbw
from conftest import quadrics, sample


def again(value):
    return pickle.loads(pickle.dumps(value))


def test_values_of_every_algebra(algebra):
    rng = random.Random(2)
    f, g = sample(algebra, rng), sample(algebra, rng)
    modules = [algebra.ideal(f, 0, f), algebra.submodule([[f, g]]), algebra.submodule([[g]]), algebra.ideal()]

    assert again(algebra) is algebra is copy.deepcopy(algebra)
    for value in [f, algebra.vector([f]), algebra.vector([f, g]), algebra.matrix([[f], [g]]), *modules]:
        restored = again(value)
        assert type(restored) is type(value) and restored.algebra is algebra
        assert str(restored) == str(value) and restored == value and hash(restored) == hash(value)


def test_a_module_keeps_its_side_its_rank_and_its_generators():
    U = spbw.family("sl(2)")
    two_sided = U.ideal("e^2").twosided_gb()
    others = [two_sided + U.ideal("e^3").twosided_gb(), two_sided * two_sided, U.submodule([], rank=3)]

    for module in [U.ideal("e", "e*h").right(), two_sided, *others]:
        restored = again(module)
        assert (restored.side, restored.rank, list(restored)) == (module.side, module.rank, list(module))


def test_the_mark_is_kept():
    with spbw.options(proof=False):
        basis = quadrics().gb()
        values = [basis, basis[0], basis.hilbert_series(), basis[0].divide(basis)]
    assert all(again(value).probabilistic for value in values)


def test_records_and_results_outside_the_algebra():
    I = spbw.Algebra("QQ", ["x", "y"]).ideal("x^2", "x*y")
    for value in [I.betti(), I.hilbert_series(), I.hilbert_polynomial(), I[0].divide(I), I.algebra.semigroup([3, 5])]:
        restored = again(value)
        assert restored == value and (str(restored), restored._repr_latex_()) == (str(value), value._repr_latex_())


def test_an_error_comes_back_as_itself(A):
    with pytest.raises(spbw.Error) as caught:
        A("y")
    assert repr(again(caught.value)) == repr(caught.value)


def test_a_telescoper_meets_its_certificate_in_another_process():
    A = spbw.Algebra("QQ(n, k)", ["Sn", "Sk"], ["Sn*n = (n + 1)*Sn", "Sk*k = (k + 1)*Sk"])
    I = A.annihilator_of("binomial(n, k)^2")

    code = """if True:
        import pickle, sys
        I, found = pickle.load(sys.stdin.buffer)
        T = found.telescopers[0]
        assert T + I.algebra("Sk - 1") * found.certificates[0] in I
        pickle.dump(T, sys.stdout.buffer)
    """
    sent = pickle.dumps((I, I.telescope("Sk")))
    T = pickle.loads(subprocess.check_output([sys.executable, "-c", code], input=sent))
    assert T == A("Sn - (4*n + 2)/(n + 1)") and T.algebra.variables == ("Sn",)


def test_a_pickle_of_the_first_format_opens():
    """This file stands for those that users have stored. It is never written again."""
    stored = pickle.loads((Path(__file__).parent / "format-1.pickle").read_bytes())
    R = spbw.Algebra("QQ", ["x", "y"])
    I = R.ideal("x^2", "x*y")

    values = [R, R("x/2"), R.vector(["x", 1]), R.identity(2), I, I.syz(), I[0].divide(I)]
    assert stored == [*values, I.betti(), I.hilbert_series(), I.hilbert_polynomial()]
    assert str(stored[-2]) == str(I.hilbert_series())
