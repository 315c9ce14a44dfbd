"""Bad input raises an `spbw.Error` that names the cause."""

import itertools
import math
import operator
from fractions import Fraction

import pytest

import spbw


def test_two_algebras_do_not_mix(A):
    x, y = A("x"), spbw.Algebra("QQ", ["x"])("x")
    I = A.ideal(x)

    for mixing in [
        lambda: x + y,
        lambda: y * x,
        lambda: y in I,
        lambda: A(y),
        lambda: A.ideal(y),
        lambda: A.vector([x, y]),
        lambda: A.gb([y]),
        lambda: I.intersect(y.algebra.ideal(y)),
    ]:
        with pytest.raises(spbw.InvalidError, match="different algebras"):
            mixing()
    assert x != y and I != y.algebra.ideal(y)


@pytest.mark.parametrize(
    ("code", "kind", "words"),
    [
        ("A('x*y')", spbw.InvalidError, "`y`"),
        ("A('x +')", ValueError, r"x \+"),
        ("x + 0.5", TypeError, "Fraction"),
        ("x ^ 2", TypeError, r"`\*\*`"),
        ("x ** d", TypeError, "exponent"),
        ("x ** 10**30", spbw.LimitError, "exponent"),
        ("1 / x", ArithmeticError, "invertible"),
        ("x / 0", spbw.Error, "zero"),
        ("int(x)", ValueError, "not a number"),
        ("A.ideal(x)[1]", IndexError, "counted from 0"),
        ("A.ideal([[x, d]])", TypeError, "expected an element"),
        ("A.gb([A.ideal(x), A.ideal(d)])", ValueError, r"I \+ J"),
        ("A.submodule([[x], [x, d]])", ValueError, "length"),
        ("A.matrix([[x], [x, d]])", ValueError, "length"),
        ("spbw.Algebra('QQ', ['x'], ordre='lex')", ValueError, "`order`"),
        ("spbw.Algebra('QQ', ['x', 'y'], ['y*x = q*x*y'])", ValueError, r"QQ\(q\)"),
        ("spbw.family('sl2')", ValueError, r"sl\(2\)"),
        ("spbw.run('no such file')", OSError, "no such file"),
        ("spbw.options(timeout=-1).__enter__()", ValueError, "negative"),
        ("spbw.options(prove=False).__enter__()", ValueError, "`prove`"),
        ("A.ideal(x).gb(client='localhost')", TypeError, "Client"),
    ],
)
def test_an_error_names_its_cause(A, code, kind, words):
    x, d = A.gens()
    with pytest.raises(kind, match=words) as caught:
        eval(code, {"spbw": spbw, "A": A, "x": x, "d": d})
    assert isinstance(caught.value, spbw.Error)


def oddities(A):
    x, d = A.gens()
    endless_list = []
    endless_list.append(endless_list)

    numbers = [None, True, -1, 0, 2, 2**70, Fraction(1, 2), math.nan]
    others = ["", "\ud800", "[x, d]", b"x", {"x": 1}, object(), [], (), [[]], [None], [x, [d]], endless_list]
    values = [x, A.vector([x, d]), A.ideal(d), A.ideal(), A.matrix([[x, d]]), x.divide([d])]
    return numbers + others + values


def attempt(function, *arguments, **keys):
    try:
        repr(function(*arguments, **keys))
    except spbw.Error as error:
        assert not isinstance(error, spbw.InternalError), (function, arguments)


@pytest.mark.filterwarnings("ignore::spbw.Note")
def test_no_argument_gives_any_other_exception(A):
    odd = oddities(A)
    for name, _, _, takes, _ in spbw._native.functions():
        for place, given in itertools.product(range(len(takes)), odd):
            for filler in [A("d"), A.ideal("d"), 1]:
                arguments = [given if k == place else filler for k in range(len(takes))]
                with spbw.options(timeout=5):
                    attempt(getattr(A, name), *arguments)


def test_no_operand_or_key_gives_any_other_exception(A):
    odd = oddities(A)
    for given in odd:
        for build in [A, A.ideal, A.vector, A.matrix, A.submodule, spbw.family, spbw.Algebra, spbw.run]:
            attempt(build, given)
        for key in ["variables", "relations", "sigma", "modulo", "order", "file"]:
            attempt(spbw.Algebra, **{key: given})
        for key in ["proof", "timeout", "threads", "method", "client", "on_step"]:
            attempt(lambda **keys: spbw.options(**keys)(lambda: 0)(), **{key: given})

        for value in odd[-6:-1]:
            for operation in [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow, operator.eq]:
                attempt(operation, value, given)
        for value in odd[-5:-1]:
            attempt(operator.getitem, value, given)
            attempt(operator.contains, value, given)
