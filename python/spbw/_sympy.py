"""Conversion to and from SymPy.

SymPy reorders the factors that it takes to be commutative. So a generator that is not central becomes a
noncommutative symbol, and a product whose order SymPy may have changed is refused if that order matters.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ._algebra import Algebra
from ._errors import InvalidError, UndefinedError
from ._options import report_lost_mark
from ._values import Element, Matrix, Module, Value, Vector

try:
    import sympy
except ImportError as missing:
    raise UndefinedError("this conversion needs SymPy: pip install sympy") from missing


def polynomial(coefficients: Sequence[int | Fraction], name: str) -> Any:
    symbol = sympy.Symbol(name)
    return sympy.Add(*(sympy.Rational(c.numerator, c.denominator) * symbol**k for k, c in enumerate(coefficients)))


def to_sympy(value: Value, commutative: bool) -> Any:
    algebra = value.algebra
    report_lost_mark(value)
    generators = (*algebra.coefficient_gens(), *algebra.gens())

    def symbol(name: str) -> Any:
        if name.endswith("^-1"):
            return symbol(name.removesuffix("^-1")) ** -1
        g = algebra(name)
        return sympy.Symbol(name, commutative=commutative or all(_commute(g, other) for other in generators))

    in_coefficients = [symbol(name) for name in algebra._native.coefficient_names()]
    variables = [symbol(name) for name in algebra.variables]

    def expression(f: Element) -> Any:
        terms = f._value.plain_terms()
        return sympy.Add(*(_coefficient(c, in_coefficients) * _monomial(variables, powers) for c, powers in terms))

    if isinstance(value, Element):
        return expression(value)
    if isinstance(value, Vector):
        return sympy.Matrix([[expression(f) for f in value]])

    assert isinstance(value, Matrix | Module)
    rows = [[expression(f) for f in (row if isinstance(row, Vector) else [row])] for row in value]
    return sympy.Matrix(rows) if rows or isinstance(value, Matrix) else sympy.zeros(0, value.rank)


def _monomial(symbols: list[Any], exponents: list[int]) -> Any:
    return sympy.Mul(*(symbol**e for symbol, e in zip(symbols, exponents, strict=True) if e))


def _coefficient(c: Any, symbols: list[Any]) -> Any:
    """`c` is a number, or a numerator and a denominator in the last symbols, over the ring of the others."""
    if isinstance(c, Fraction):
        return sympy.Rational(c.numerator, c.denominator)

    def part(terms: list[tuple[Any, list[int]]]) -> Any:
        summands = []
        for inner, exponents in terms:
            below = len(symbols) - len(exponents)
            summands.append(_coefficient(inner, symbols[:below]) * _monomial(symbols[below:], exponents))
        return sympy.Add(*summands)

    numerator, denominator = c
    return part(numerator) if denominator is None else part(numerator) / part(denominator)


def formula_text(expression: Any) -> str:
    """A formula in the expression language, whose spelling is nearly SymPy's."""
    if expression.has(sympy.Float, sympy.NumberSymbol, sympy.I):
        raise InvalidError(f"`{expression}` has a number that is not an exact rational one")
    return str(expression.replace(sympy.RisingFactorial, sympy.Function("pochhammer")))


def from_sympy(algebra: Algebra, given: Any) -> Element | Matrix:
    if isinstance(given, sympy.MatrixBase):
        return algebra.matrix(given.tolist())
    return _element(algebra, given.as_expr() if isinstance(given, sympy.Poly) else given)


def _element(algebra: Algebra, expression: Any) -> Element:
    result: Element
    if isinstance(expression, sympy.Rational):
        result = algebra(Fraction(int(expression.p), int(expression.q)))
    elif isinstance(expression, sympy.Symbol):
        if expression.name not in (*algebra._native.coefficient_names(), *algebra.variables):
            raise InvalidError(f"the symbol `{expression.name}` is no generator of {algebra!r}")
        result = algebra(expression.name)
    elif isinstance(expression, sympy.Pow) and isinstance(expression.exp, sympy.Integer):
        result = _element(algebra, expression.base) ** int(expression.exp)
    elif isinstance(expression, sympy.Add):
        result = _sum([_element(algebra, term) for term in expression.args])
    elif isinstance(expression, sympy.Mul):
        result = _product(algebra, expression)
    else:
        raise InvalidError(f"`{expression}` is not made of generators and exact numbers by +, *, / and whole powers")
    return result


def _sum(terms: list[Element]) -> Element:
    """Adding halves keeps a long sum from costing the square of its length."""
    middle = len(terms) // 2
    return _sum(terms[:middle]) + _sum(terms[middle:]) if middle else terms[0]


def _product(algebra: Algebra, expression: Any) -> Element:
    factors = [(factor, _element(algebra, factor)) for factor in expression.args]
    for (a, f), (b, g) in itertools.combinations(factors, 2):
        may_have_moved = (a.is_commutative or b.is_commutative) and not a.is_Rational
        if may_have_moved and not _commute(f, g):
            raise InvalidError(
                f"`{a}` and `{b}` do not commute, and SymPy does not keep their order; "
                "make the symbols with commutative=False, or pass a string"
            )

    product = factors[0][1]
    for _, factor in factors[1:]:
        product = product * factor
    return product


def _commute(f: Element, g: Element) -> bool:
    return not f.commutator(g)
