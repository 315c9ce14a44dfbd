"""What may be passed where an element, a vector or a module is needed. Only type checkers read this."""

from collections.abc import Iterable
from fractions import Fraction
from typing import SupportsIndex, TypeAlias

from ._results import Record
from ._values import Element, Matrix, Module, Vector

ElementLike: TypeAlias = Element | int | Fraction | str
ElementsLike: TypeAlias = Iterable[ElementLike]
ItemLike: TypeAlias = ElementLike | Vector | ElementsLike
ModuleLike: TypeAlias = Module | Matrix | Iterable[ItemLike]
MatrixLike: TypeAlias = ModuleLike
IntegersLike: TypeAlias = Iterable[SupportsIndex] | Record
