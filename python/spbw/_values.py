"""Elements, vectors, matrices and modules. Each holds a value of the expression language, and never changes."""

# The class of a result is known only to the expression language.
# mypy: disable-error-code="no-any-return"

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, NoReturn, SupportsIndex, TypeVar, overload

from . import _functions, _native
from ._errors import InvalidError, OutOfRange, UndefinedError, WrongType, wrong_type
from ._options import report_lost_mark

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Self

    from ._algebra import Algebra
    from ._types import ElementLike, ItemLike, MatrixLike, ModuleLike

Item = TypeVar("Item")

# About this many characters of a value are shown unasked.
TEXT_ROOM = 2000
LATEX_ROOM = 1200

# These functions read their first argument as a right module.
FIRST_ON_THE_RIGHT = ("right_gb", "tor")


def remarked(shown: str, remarks: list[str], latex: bool) -> str:
    """A value as it is shown unasked, with what one must know about it."""
    remark = f"({', '.join(remarks)})"
    if latex:
        return rf"$\displaystyle {shown}\quad\text{{{remark}}}$" if remarks else rf"$\displaystyle {shown}$"
    return f"{shown} {remark}" if remarks else shown


class Value(_functions.Functions):
    __slots__ = ("_algebra", "_value")

    # NumPy's numbers then leave an operator to us.
    __array_ufunc__ = None

    def __init__(self, algebra: Algebra, value: _native.Value) -> None:
        self._algebra = algebra
        self._value = value

    @property
    def algebra(self) -> Algebra:
        """The algebra that this belongs to."""
        return self._algebra

    @property
    def probabilistic(self) -> bool:
        """Whether this rests on an unproved step. What is computed from it has the mark too."""
        return self._value.probabilistic

    def latex(self) -> str:
        """The whole value in LaTeX, for mathematics mode."""
        return self._algebra._native.preview(self._value, True, 2**31)

    def to_sympy(self, *, commutative: bool = False) -> Any:
        """A SymPy expression for an element, and a SymPy matrix for the rest.

        A generator that is not central becomes a noncommutative symbol. With `commutative=True` all symbols are
        ordinary ones, and stand for the standard form: coefficients first, then the variables in their order.
        """
        from ._sympy import to_sympy

        return to_sympy(self, commutative)

    def _sympy_(self) -> NoReturn:
        # Without this SymPy would take a constant for a plain number, and `Integer(4)*f` would leave the algebra.
        raise sys.modules["sympy"].SympifyError("a value of spbw is converted by its method `to_sympy`")

    def _call(self, name: str, client: Client | None, *arguments: object) -> Any:
        return self._algebra._call(name, client, self, *arguments)

    def _operate(self, sign: str, a: object, b: object) -> Any:
        return self._algebra._operate(sign, a, b)

    def _is_related(self, other: Value) -> bool:
        return self._algebra._whole is other._algebra._whole

    def _remarks(self) -> list[str]:
        return ["probabilistic"] if self.probabilistic else []

    def __str__(self) -> str:
        return self._algebra._native.show(self._value)

    def __repr__(self) -> str:
        return remarked(self._algebra._native.preview(self._value, False, TEXT_ROOM), self._remarks(), latex=False)

    def _repr_latex_(self) -> str:
        return remarked(self._algebra._native.preview(self._value, True, LATEX_ROOM), self._remarks(), latex=True)

    def __reduce__(self) -> tuple[Any, ...]:
        from ._pickles import reduce_value

        return reduce_value(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __pos__(self) -> Self:
        return self

    def __xor__(self, other: object) -> NoReturn:
        raise WrongType("`^` is no power in Python; write `**`")

    def __pow__(self, exponent: SupportsIndex) -> Self:
        if not hasattr(exponent, "__index__"):
            raise wrong_type("a whole number for an exponent", exponent)
        power: Self = self._operate("^", self, exponent)
        return power


class Element(Value, _functions.OfElement, _functions.OfItem, _functions.OfItems):
    """An element of an algebra. `A("d*x")` and `A.gens()` make them."""

    __slots__ = ()

    def to_fraction(self) -> Fraction:
        """The element as a number, if it is one. A residue is the least that is not negative."""
        number = self._value.number()
        if number is None:
            raise InvalidError(f"{self!r} is not a number")
        report_lost_mark(self)
        return number

    def to_dict(self) -> dict[tuple[int, ...], Element]:
        """The coefficient of each monomial, largest first. The exponents are those of `algebra.variables`."""
        if self._value.is_zero():
            report_lost_mark(self)
        return {tuple(exponents): Element(self._algebra, c) for exponents, c in self._value.terms()}

    def __int__(self) -> int:
        number = self.to_fraction()
        if number.denominator != 1:
            raise InvalidError(f"{self!r} is not a whole number")
        return number.numerator

    def __bool__(self) -> bool:
        report_lost_mark(self)
        return not self._value.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float) and math.isfinite(other):
            other = Fraction(other)
        if isinstance(other, Element):
            return self._is_related(other) and self._algebra._operate("=", self, other)
        if not isinstance(other, numbers.Rational):
            return NotImplemented

        try:
            return bool(self._algebra._operate("=", self, other))
        except UndefinedError:
            # The algebra has no such fraction.
            return False

    def __hash__(self) -> int:
        number = self._value.number()
        return hash(self._algebra._whole(self)._value.digest() if number is None else number)

    def __neg__(self) -> Element:
        return -1 * self

    def __add__(self, other: ElementLike) -> Element:
        return self._algebra._operate("+", self, other)

    def __radd__(self, other: ElementLike) -> Element:
        return self._algebra._operate("+", other, self)

    def __sub__(self, other: ElementLike) -> Element:
        return self._algebra._operate("-", self, other)

    def __rsub__(self, other: ElementLike) -> Element:
        return self._algebra._operate("-", other, self)

    @overload
    def __mul__(self, other: ElementLike) -> Element: ...
    @overload
    def __mul__(self, other: Vector) -> Vector: ...
    @overload
    def __mul__(self, other: ModuleLike) -> Any: ...
    def __mul__(self, other: object) -> Any:
        if isinstance(other, Module):
            return other.__rmul__(self)
        return self._algebra._operate("*", self, other)

    def __rmul__(self, other: ElementLike) -> Element:
        return self._algebra._operate("*", other, self)

    def __truediv__(self, other: ElementLike) -> Element:
        return self._algebra._operate("/", self, other)

    def __rtruediv__(self, other: ElementLike) -> Element:
        return self._algebra._operate("/", other, self)


class Listed(Value, _functions.OfList, _functions.OfItems, Generic[Item]):
    """A value that has items. They are counted from 0."""

    __slots__ = ()

    def __len__(self) -> int:
        return len(self._value)

    def __iter__(self) -> Iterator[Item]:
        return (self._item(k) for k in range(len(self._value)))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Item | list[Item]:
        try:
            places = range(len(self._value))[index if isinstance(index, slice) else operator.index(index)]
        except IndexError:
            raise OutOfRange(f"there are {len(self)} items, which are counted from 0") from None
        except (TypeError, ValueError):
            raise wrong_type("a whole number or a slice for an index", index) from None
        return [self._item(k) for k in places] if isinstance(places, range) else self._item(places)

    def _item(self, place: int) -> Item:
        item: Item = self._algebra._result(self._value.item(place))
        return item

    def _has_items(self, other: object) -> bool:
        """Whether `other` is a sequence with the same items."""
        is_comparable = isinstance(other, list | tuple | type(self))
        return is_comparable and list(self) == list(other)  # type: ignore[call-overload]

    def __neg__(self) -> Any:
        return -1 * self

    def __mul__(self, other: ElementLike | ModuleLike) -> Any:
        return self._operate("*", self, other)

    def __rmul__(self, other: ItemLike | ModuleLike) -> Any:
        return self._operate("*", other, self)

    def __matmul__(self, other: MatrixLike) -> Any:
        first = self._algebra.matrix(self) if isinstance(self, Module) else self
        return first * self._algebra.matrix(other)

    def __rmatmul__(self, other: MatrixLike) -> Any:
        """A flat list is a row here."""
        rows = self._algebra(list(other)) if isinstance(other, list | tuple) else None
        if not rows:
            raise wrong_type("a row or a list of rows", other)
        return (rows if isinstance(rows, Matrix) else self._algebra.vector(rows)) @ self

    def __truediv__(self, other: ElementLike) -> Any:
        return self._operate("/", self, other)


class Vector(Listed[Element], _functions.OfItem):
    """A row of elements. `A.vector([x, d])` makes one."""

    __slots__ = ()

    def __bool__(self) -> bool:
        report_lost_mark(self)
        return not self._value.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element | numbers.Number):
            return self[0] == other if len(self) == 1 else not self and self[0] == other
        return self._has_items(other)

    def __hash__(self) -> int:
        # These vectors are equal to an element.
        return hash(self[0] if len(self) == 1 or self._value.is_zero() else tuple(self))

    def __add__(self, other: ItemLike) -> Vector:
        return self._algebra._operate("+", self, self._summand(other))

    def __radd__(self, other: ItemLike) -> Vector:
        return self + other

    def __sub__(self, other: ItemLike) -> Vector:
        return self._algebra._operate("-", self, self._summand(other))

    def __rsub__(self, other: ItemLike) -> Vector:
        return self._algebra._operate("-", self._summand(other), self)

    def _summand(self, other: object) -> object:
        # Python's `sum` starts from the number 0.
        if isinstance(other, int) and other == 0:
            return (0,) * len(self)
        return tuple(other) if isinstance(other, list) else other


class Matrix(Listed[Vector], _functions.OfMatrix, _functions.OfModule):
    """A list of rows. `A.matrix([[x, d], [0, 1]])` makes one. Where a module is needed, its rows generate it."""

    __slots__ = ()

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self), len(self._item(0))

    def __getitem__(self, index: Any) -> Any:
        """`P[i]` is a row, and `P[i, j]` an entry."""
        if isinstance(index, tuple) and len(index) == 2:
            i, j = index
            return [row[j] for row in self[i]] if isinstance(i, slice) else self[i][j]
        return super().__getitem__(index)

    def __eq__(self, other: object) -> bool:
        return NotImplemented if isinstance(other, Module) else self._has_items(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __add__(self, other: MatrixLike) -> Matrix:
        return self.matrix_sum(self._summand(other))

    def __radd__(self, other: MatrixLike) -> Matrix:
        return self + other

    def __sub__(self, other: MatrixLike) -> Matrix:
        return self.matrix_sum(-self._summand(other))

    def __rsub__(self, other: MatrixLike) -> Matrix:
        return self._summand(other) - self

    def _summand(self, other: MatrixLike) -> Matrix:
        if isinstance(other, Module):
            raise WrongType("a matrix and a module have no sum; write matrix_sum or module_sum for the one you mean")
        return self._algebra.matrix(other)


class Module(Listed[Any], _functions.OfModule, _functions.OfMatrix, _functions.OfElements):
    """An ideal, or a submodule of a free module. `A.ideal(…)` and `A.submodule(…)` make them.

    As a sequence it is its generators, but `in` and `==` are about the whole module.
    """

    __slots__ = ("_is_written_out",)

    def __init__(self, algebra: Algebra, value: _native.Value, is_written_out: bool = False) -> None:
        super().__init__(algebra, value)

        # Generators that the user chose are a list in the expression language, which may be read on either side.
        self._is_written_out = is_written_out

    @property
    def rank(self) -> int:
        """The rank of the free module that holds this one."""
        return self._value.rank_and_side()[0]

    @property
    def side(self) -> str:
        """One of "left", "right" and "two-sided"."""
        return self._value.rank_and_side()[1]

    @property
    def is_ideal(self) -> bool:
        """Whether the generators are elements, and not vectors."""
        return self._value.kind == "ideal"

    def _remarks(self) -> list[str]:
        return ([] if self.side == "left" else [self.side]) + super()._remarks()

    def _spanned(self, images: _native.Value, rank: int) -> Any:
        """The module on a list of images of the generators. As a list it would give `in` and `==` another meaning."""
        native = self._algebra._native
        if images.kind != "list":
            return self._algebra._result(images)
        if len(images) > 0 or self.is_ideal:
            return self._algebra._result(native.span(images))

        zero = native.zero_module(rank)
        return Module(self._algebra, zero.marked() if images.probabilistic else zero)

    def _call(self, name: str, client: Client | None, *arguments: object) -> Any:
        if name in FIRST_ON_THE_RIGHT and self._is_written_out:
            return self.right()._call(name, client, *arguments)
        if name in vars(_functions.OfItems):
            return self._spanned(self._algebra._native_call(name, client, (self, *arguments)), self.rank)
        return super()._call(name, client, *arguments)

    def _operate(self, sign: str, a: object, b: object) -> Any:
        images = self._algebra._native_operation(sign, a, b)

        # Only a module without generators has to be told its rank, which a matrix on its right changes.
        is_by_matrix = a is self and not self.is_ideal and isinstance(b, Matrix | Module | list)
        if is_by_matrix and len(self._value) == 0:
            return self._spanned(images, self._algebra.submodule(b).rank)  # type: ignore[arg-type]
        return self._spanned(images, self.rank)

    def __len__(self) -> int:
        report_lost_mark(self)
        return super().__len__()

    def __contains__(self, item: object) -> bool:
        return self._algebra._call("member", None, item, self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Module | Matrix | list):
            return NotImplemented
        if isinstance(other, Value) and not self._is_related(other):
            return False
        if isinstance(other, Module) and self.rank != other.rank:
            return False
        if isinstance(other, Matrix) and self.rank != other.shape[1]:
            return False

        # A left module can be a right module too only if it is two-sided.
        if isinstance(other, Module) and {self.side, other.side} == {"left", "right"}:
            left, right = (self, other) if self.side == "left" else (other, self)
            closure = left.twosided_gb()
            return left.equal(closure) and closure.equal(right)
        return self.equal(other)

    def __hash__(self) -> int:
        # Anything finer would have to compute a basis.
        return hash((self._algebra._whole, self.rank))

    def __add__(self, other: ModuleLike) -> Module:
        return self._algebra._operate("+", self, other)

    def __radd__(self, other: ModuleLike) -> Module:
        return self._algebra._operate("+", other, self)

    def __sub__(self, other: ModuleLike) -> NoReturn:
        raise WrongType("modules have no difference; `+` gives the module that both generate")
