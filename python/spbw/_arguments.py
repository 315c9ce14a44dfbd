"""Python objects as values of the expression language.

The sort of a parameter decides what a sequence means: the entries of a vector where an item is needed, and a list
of items where a module is. Where both fit, a tuple is a vector and a list is a list, as in the language. `READERS`
has the function for each sort.
"""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InvalidError, wrong_type
from ._results import Record
from ._values import Element, Listed, Matrix, Module, Value

if TYPE_CHECKING:
    from ._algebra import Algebra

Reader = Callable[["Algebra", Any], _native.Value]


def is_sympy(given: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(given, sympy.Basic | sympy.MatrixBase)


def is_sympy_line(given: Any) -> bool:
    """Whether it is a SymPy matrix with one row or one column."""
    return is_sympy(given) and 1 in getattr(given, "shape", ())


def is_sequence(given: object) -> bool:
    """Whether it is a Python collection that has an order."""
    return (
        isinstance(given, Iterable)
        and not isinstance(given, Value | str | bytes | Mapping | AbstractSet)
        and not is_sympy(given)
        and getattr(given, "ndim", 1) > 0
    )


def integer(algebra: Algebra, given: Any) -> _native.Value:
    try:
        return _native.Value(operator.index(given))
    except TypeError:
        raise wrong_type("a whole number", given) from None


def written(algebra: Algebra, given: Any) -> _native.Value:
    """A string or a SymPy expression. Beside a telescoper it may have any name of the whole algebra."""
    try:
        if isinstance(given, str):
            return algebra._native.evaluate(given)

        from ._sympy import from_sympy

        return from_sympy(algebra, given)._value
    except InvalidError:
        if algebra._whole is algebra:
            raise
    return written(algebra._whole, given)


def one_value(algebra: Algebra, given: Any) -> _native.Value:
    """Anything but a Python collection. A whole number stays one, so that it is not read as a residue."""
    if isinstance(given, Value):
        if given._algebra._whole is not algebra._whole:
            raise InvalidError(
                f"the operands belong to different algebras, {algebra!r} and {given._algebra!r}; "
                "to carry an element f to an algebra B by its names, write B(str(f))"
            )
        return given._value

    if isinstance(given, int):
        return _native.Value(given)
    if isinstance(given, str) or is_sympy(given):
        return written(algebra, given)
    if isinstance(given, Fraction):
        numerator, denominator = _native.Value(int(given.numerator)), _native.Value(int(given.denominator))
        return numerator if given.denominator == 1 else algebra._native.operate("/", numerator, denominator)

    if isinstance(given, numbers.Integral):
        return integer(algebra, given)
    if isinstance(given, numbers.Rational):
        # In Sage the two parts are methods.
        top, bottom = (part() if callable(part) else part for part in (given.numerator, given.denominator))
        return one_value(algebra, Fraction(int(top), int(bottom)))
    raise wrong_type("an element, a whole number, a Fraction or a string", given)


def element_or_vector(algebra: Algebra, given: Any) -> _native.Value:
    if not isinstance(given, Value) and is_sequence(given):
        return algebra._native.vector([one_value(algebra, entry) for entry in given])
    return one_value(algebra, given)


def list_item(algebra: Algebra, given: Any) -> _native.Value:
    """An item of a list. The entries stay in a list of their own, where whole numbers are kept whole."""
    if is_sequence(given):
        return algebra._native.list([one_value(algebra, entry) for entry in given])
    if isinstance(given, Module | Matrix):
        raise InvalidError("a module or a matrix cannot be an item of a list; for the sum of modules write I + J")
    return one_value(algebra, given)


def list_of_items(algebra: Algebra, given: Any) -> _native.Value:
    if isinstance(given, (Value, str)) or is_sympy(given):
        return one_value(algebra, given)
    if is_sequence(given):
        return algebra._native.list([list_item(algebra, each) for each in given])
    raise wrong_type("a list", given)


def item_or_list(algebra: Algebra, given: Any) -> _native.Value:
    if isinstance(given, (Value, int)) or not is_sequence(given):
        return one_value(algebra, given)
    if isinstance(given, tuple) and not any(is_sequence(each) or isinstance(each, Listed) for each in given):
        return element_or_vector(algebra, given)
    return list_of_items(algebra, given)


def integers(algebra: Algebra, given: Any) -> _native.Value:
    if isinstance(given, Record) and "frobenius" in given:
        given = given["generators"]
    if not is_sequence(given):
        raise wrong_type("a list of whole numbers", given)
    return algebra._native.list([integer(algebra, n) for n in given])


def formula(algebra: Algebra, given: Any) -> _native.Value:
    """A formula is no value, so it is read as its annihilator, which is all that can be asked of it."""
    if isinstance(given, str):
        return algebra._native.annihilator_of(given)
    if is_sympy(given):
        from ._sympy import formula_text

        return algebra._native.annihilator_of(formula_text(given))

    element = algebra(given)
    if not isinstance(element, Element):
        raise wrong_type("a formula, as a string or a SymPy expression", given)
    ideal = algebra._native.annihilator_of(str(element))
    return ideal.marked() if element.probabilistic else ideal


READERS: dict[str, Reader] = {
    "Integer": integer,
    "Integers": integers,
    "Element": one_value,
    "Variable": one_value,
    "Item": element_or_vector,
    "Items": item_or_list,
    "Elements": list_of_items,
    "Variables": list_of_items,
    "Module": list_of_items,
    "Matrix": list_of_items,
    "List": list_of_items,
    "Formula": formula,
}
