"""Results that belong to no algebra: records, Betti tables and Hilbert data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import WrongType
from ._options import report_lost_mark
from ._values import LATEX_ROOM, TEXT_ROOM, remarked

if TYPE_CHECKING:
    from ._algebra import Algebra


@dataclass(frozen=True)
class Printed:
    """A result as the engine prints it."""

    whole: str
    text: str
    latex: str
    probabilistic: bool

    @staticmethod
    def of(algebra: Algebra, value: _native.Value) -> Printed:
        native = algebra._native
        text, latex = native.preview(value, False, TEXT_ROOM), native.preview(value, True, LATEX_ROOM)
        return Printed(native.show(value), text, latex, value.probabilistic)


def shown(text: str, probabilistic: bool, latex: bool) -> str:
    return remarked(text, ["probabilistic"] if probabilistic else [], latex)


@dataclass(frozen=True, repr=False)
class Data:
    _printed: Printed = field(compare=False)

    @property
    def probabilistic(self) -> bool:
        """Whether this rests on an unproved step."""
        return self._printed.probabilistic

    def __str__(self) -> str:
        return self._printed.whole

    def __repr__(self) -> str:
        return shown(self._printed.text, self.probabilistic, latex=False)

    def _repr_latex_(self) -> str:
        return shown(self._printed.latex, self.probabilistic, latex=True)


@dataclass(frozen=True, repr=False)
class Betti(Data):
    """Graded Betti numbers. `table[j][i]` counts the generators of degree `first_row + j + i` in module i."""

    total: list[int] = field(hash=False)
    table: list[list[int]] = field(hash=False)
    first_row: int


@dataclass(frozen=True, repr=False)
class HilbertSeries(Data):
    """numerator(t)/(1 - t)^dimension in lowest terms. The numerator's coefficients start at the constant term."""

    numerator: list[int] = field(hash=False)
    dimension: int

    def to_sympy(self) -> Any:
        """The series as an expression in t."""
        from ._sympy import polynomial

        report_lost_mark(self)
        return polynomial(self.numerator, "t") / polynomial([1, -1], "t") ** self.dimension


@dataclass(frozen=True, repr=False)
class HilbertPolynomial(Data):
    """A polynomial in n that can be called. Its coefficients start at the constant term."""

    coefficients: list[Fraction] = field(hash=False)

    def __call__(self, n: int) -> Fraction:
        report_lost_mark(self)
        return sum((c * n**k for k, c in enumerate(self.coefficients)), Fraction(0))

    def to_sympy(self) -> Any:
        """The polynomial as an expression in n."""
        from ._sympy import polynomial

        report_lost_mark(self)
        return polynomial(self.coefficients, "n")


class Record(Mapping[str, Any]):
    """A result with named fields, which are read as `r.remainder` or `r["remainder"]`.

    A field is computed when it is first read, because a certificate can cost far more than its telescoper.
    """

    def __init__(self, algebra: Algebra, value: _native.Value) -> None:
        self._names = value.field_names()
        self._fields: dict[str, Any] = {}
        self._algebra = algebra

        # A record that comes from a pickle has all its fields, and only its printed form.
        self._source: _native.Value | Printed = value

    @property
    def probabilistic(self) -> bool:
        """Whether this rests on an unproved step."""
        return self._source.probabilistic

    def __getitem__(self, name: str) -> Any:
        if name in self._names and name not in self._fields and isinstance(self._source, _native.Value):
            self._fields[name] = self._algebra._result(self._source.field(name))
        return self._fields[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._names:
            raise AttributeError(f"no field `{name}`: expected one of {', '.join(self._names)}")
        return self[name]

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise WrongType("a record cannot be changed")
        super().__setattr__(name, value)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names]

    def __getstate__(self) -> dict[str, Any]:
        source = self._source if isinstance(self._source, Printed) else Printed.of(self._algebra, self._source)
        return {"_names": self._names, "_fields": dict(self), "_algebra": self._algebra, "_source": source}

    def __str__(self) -> str:
        return self._source.whole if isinstance(self._source, Printed) else self._algebra._native.show(self._source)

    def _preview(self, latex: bool) -> str:
        if isinstance(self._source, Printed):
            text = self._source.latex if latex else self._source.text
        else:
            text = self._algebra._native.preview(self._source, latex, LATEX_ROOM if latex else TEXT_ROOM)
        return shown(text, self.probabilistic, latex)

    def __repr__(self) -> str:
        return self._preview(latex=False)

    def _repr_latex_(self) -> str:
        return self._preview(latex=True)
