"""Values of the expression language as Python objects."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._options import report_lost_mark
from ._results import Betti, HilbertPolynomial, HilbertSeries, Printed, Record
from ._values import Element, Matrix, Module, Vector

if TYPE_CHECKING:
    from ._algebra import Algebra

CLASSES = {"element": Element, "vector": Vector, "ideal": Module, "module": Module}


def result(algebra: Algebra, value: _native.Value, sort: str = "Any") -> Any:
    """`algebra` is where the value was computed. A function such as `annihilator` gives one of another algebra."""
    kind = value.kind
    other = value.other_algebra(algebra._native)
    if other is not None:
        algebra = algebra._of(other)

        # A list may mix algebras, and then each item finds its own.
        if kind != "list" or _is_in(value, other):
            value = value.in_algebra(algebra._native)

    if kind in CLASSES:
        return CLASSES[kind](algebra, value)

    if kind == "list":
        return _list(algebra, value, sort)
    if kind == "record":
        return Record(algebra, value)
    if kind == "betti":
        return Betti(Printed.of(algebra, value), *value.data())
    if kind == "series":
        return HilbertSeries(Printed.of(algebra, value), *value.data())
    if kind == "polynomial":
        return HilbertPolynomial(Printed.of(algebra, value), value.data())

    report_lost_mark(value)
    return value.data()


def _is_in(items: _native.Value, algebra: _native.Algebra) -> bool:
    """Whether nothing in a list belongs to another algebra."""
    if items.kind == "list":
        return all(_is_in(items.item(k), algebra) for k in range(len(items)))
    return items.other_algebra(algebra) is None


def _list(algebra: Algebra, value: _native.Value, sort: str) -> list[Any] | Matrix:
    """A list of vectors of one length is a matrix, unless it is known to be only a list, like that of the terms."""
    items = [result(algebra, value.item(k)) for k in range(len(value))]
    if not items:
        report_lost_mark(value)
    if sort == "List" or not items or not all(isinstance(item, Vector) for item in items):
        return items

    if len({(row.algebra, len(row)) for row in items}) > 1:
        return items
    own = items[0].algebra
    return Matrix(own, own._native.list([row._value for row in items]))
