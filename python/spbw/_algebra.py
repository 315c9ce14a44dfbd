"""Algebras, and problem files.

There is one `Algebra` object for each declaration that is in use. So elements that come from a pickle, from a
problem file or from another process can meet those that were made here.
"""

from __future__ import annotations

import json
import numbers
import os
import threading
import weakref
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, final

from . import _arguments, _functions, _outputs
from . import _native as engine
from ._errors import InvalidError, wrong_type
from ._options import options, report_lost_mark
from ._values import Element, Matrix, Module, Value, Vector

if TYPE_CHECKING:
    from distributed import Client

    from ._types import ElementsLike, ItemLike, MatrixLike, ModuleLike

Path = str | os.PathLike[str]

# How each function's arguments are read, and the sort of its result.
SIGNATURES = {
    name: ([_arguments.READERS[sort] for sort in takes], gives) for name, _, _, takes, gives in engine.functions()
}

# The declaration of the whole algebra in JSON, and the generators that a subalgebra lacks.
Key = tuple[str, tuple[str, ...]]

_in_use: weakref.WeakValueDictionary[Key, Algebra] = weakref.WeakValueDictionary()
_in_use_lock = threading.Lock()


@final
class Algebra(_functions.OfAlgebra):
    """A skew PBW extension, or a quotient of one.

    The arguments are the keys of a problem file's `[algebra]` table: `coefficients`, `variables`, `relations`,
    `modulo`, `invertible`, `sigma`, `delta`, `order`, `module_order`, `family` and `file`.

    >>> A = Algebra("QQ[t]", ["s"], sigma={"s": {"t": "t + 1"}})
    >>> A("s*t")
    (t + 1)*s
    """

    _native: engine.Algebra
    _key: Key
    _whole: Algebra

    def __new__(
        cls,
        coefficients: str | None = None,
        variables: Iterable[str] | None = None,
        relations: Iterable[str] | None = None,
        *,
        file: Path | None = None,
        **keys: Any,
    ) -> Algebra:
        keys.update(coefficients=coefficients, variables=variables, relations=relations)
        written = ", ".join(f"{_toml(key)} = {_toml(value)}" for key, value in keys.items() if value is not None)
        return Algebra._of(engine.Algebra(None if file is None else _path(file), written))

    @staticmethod
    def load(file: Path, **keys: Any) -> Algebra:
        """The algebra of a problem file. Keys that are given here override the file's."""
        return Algebra(file=_path(file), **keys)

    @staticmethod
    def _of(native: engine.Algebra) -> Algebra:
        """The one object for this declaration. If it exists already, it keeps its own copy of the engine's algebra,
        so a value of `native` must be moved there with `in_algebra`.
        """
        algebra = object.__new__(Algebra)
        native_whole = native.whole()
        if native_whole is None:
            algebra._native, algebra._key, algebra._whole = native, (native.declaration(), ()), algebra
        else:
            whole, kept = Algebra._of(native_whole), _names(native)
            missing = [name for name in _names(whole._native) if name not in kept]
            algebra._native = whole._native.subalgebra_without(missing)
            algebra._key, algebra._whole = (whole._key[0], tuple(missing)), whole

        with _in_use_lock:
            return _in_use.setdefault(algebra._key, algebra)

    @property
    def declaration(self) -> dict[str, Any]:
        """The algebra written out in full, as keyword arguments for `Algebra`."""
        return dict(json.loads(self._native.declaration()))

    @property
    def coefficients(self) -> str:
        """The description of the coefficient ring."""
        return str(self.declaration["coefficients"])

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, largest first. An invertible K is followed by "K^-1"."""
        return tuple(self._native.variable_names())

    def gens(self) -> tuple[Element, ...]:
        """The variables as elements, without their inverses."""
        return tuple(self(name) for name in self.variables if not name.endswith("^-1"))

    def coefficient_gens(self) -> tuple[Element, ...]:
        """The generators of the coefficient ring as elements, such as q and t for QQ(q, t)."""
        return tuple(self(name) for name in self._native.coefficient_names() if not name.endswith("^-1"))

    def __call__(self, given: object) -> Any:
        """The value of an expression such as "d*x", or a number, a SymPy expression or a list in this algebra.

        A value of a subalgebra is carried here, and so is one of the whole algebra that lies in this subalgebra.
        """
        if isinstance(given, Value) and given._algebra is self:
            return given

        if isinstance(given, str):
            return self._result(self._native.evaluate(given))
        return self._result(self._elements_in(_arguments.item_or_list(self, given)).in_algebra(self._native))

    def _elements_in(self, value: engine.Value) -> engine.Value:
        """Whole numbers become elements, and the rows of a list become vectors."""
        native = self._native
        if value.kind == "plain":
            return native.vector([value]).item(0)
        if value.kind != "list":
            return value

        items = [self._elements_in(value.item(k)) for k in range(len(value))]
        rows = [native.vector([i.item(k) for k in range(len(i))]) if i.kind == "list" else i for i in items]
        return native.list(rows)

    def vector(self, entries: ElementsLike) -> Vector:
        """The row with these entries."""
        if isinstance(entries, Module) or _arguments.is_sympy_line(entries):
            entries = list(entries)
        vector = self._result(_arguments.element_or_vector(self, entries).in_algebra(self._native))
        if not isinstance(vector, Vector):
            raise wrong_type("a list of entries", entries)
        return vector

    def matrix(self, rows: MatrixLike) -> Matrix:
        """The matrix with these rows. A list of elements gives a column."""
        value = self._list(rows)
        if len(value) == 0:
            raise InvalidError("a matrix needs at least one row")

        # The engine checks here that the rows have one length.
        span = self._native.span(value)
        generators = (self._result(span.item(k)) for k in range(len(span)))
        vectors = [row if isinstance(row, Vector) else self.vector([row]) for row in generators]
        return Matrix(self, self._native.list([row._value for row in vectors]))

    def ideal(self, *generators: ItemLike | Module) -> Module:
        """The left ideal that the elements generate. They may also be given as lists, or as ideals."""
        elements: list[object] = []
        for given in generators:
            _refuse_right_module(given)
            is_many = isinstance(given, Module) or _arguments.is_sequence(given) or _arguments.is_sympy_line(given)
            elements.extend(iter(given) if is_many else [given])  # type: ignore[arg-type]

        values = [_arguments.one_value(self, element) for element in elements]
        if any(value.kind not in ("element", "plain") for value in values):
            raise InvalidError("each generator of an ideal is one element; for vectors use `submodule`")

        span = self._native.span(self._native.list(values).in_algebra(self._native))
        has_modules = any(isinstance(given, Module) for given in generators)
        is_marked = any(isinstance(given, Value) and given.probabilistic for given in generators)
        return Module(self, span.marked() if is_marked else span, is_written_out=not has_modules)

    def submodule(self, generators: ModuleLike, rank: int | None = None) -> Module:
        """The left submodule of A^rank that the rows generate. The rank is needed only if there are none."""
        _refuse_right_module(generators)
        value = self._list(generators)
        if rank is not None:
            if not isinstance(rank, numbers.Integral) or not 0 <= rank < 2**32:
                raise InvalidError("the rank must be a whole number that is not negative")
            if len(value) == 0:
                zero = self._native.zero_module(rank)
                return Module(self, zero.marked() if value.probabilistic else zero)

        module = Module(self, self._native.span(value), is_written_out=not isinstance(generators, Module))
        if rank is not None and module.rank != rank:
            raise InvalidError(f"expected rows of length {rank}, found length {module.rank}")
        return module

    def _list(self, items: object) -> engine.Value:
        value = _arguments.list_of_items(self, items)
        if value.kind not in ("list", "ideal", "module"):
            raise InvalidError("expected a list of generators or of rows, such as [[x, d], [0, 1]]")
        return value.in_algebra(self._native)

    _result = _outputs.result

    def _operate(self, sign: str, a: object, b: object) -> Any:
        return self._result(self._native_operation(sign, a, b))

    def _native_operation(self, sign: str, a: object, b: object) -> engine.Value:
        # Operators are called far more often than anything else, so the usual operands take a short way.
        first = a._value if type(a) is Element and a._algebra is self else _arguments.item_or_list(self, a)
        second = b._value if type(b) is Element and b._algebra is self else _arguments.item_or_list(self, b)
        return self._native.operate(sign, first, second)

    def _call(self, name: str, client: Client | None, *arguments: object) -> Any:
        _, gives = SIGNATURES[name]
        return self._result(self._native_call(name, client, arguments), gives)

    def _native_call(self, name: str, client: Client | None, arguments: tuple[object, ...]) -> engine.Value:
        if client is not None:
            with options(client=client):
                return self._native_call(name, None, arguments)

        readers, _ = SIGNATURES[name]
        if readers[0] is _arguments.formula:
            return _arguments.formula(self, arguments[0])

        # An optional argument that is left out is None, and the last parameter may stand for many.
        while arguments and arguments[-1] is None:
            arguments = arguments[:-1]
        values = []
        for place, given in enumerate(arguments):
            read = readers[place] if place < len(readers) else readers[-1]
            values.append(read(self, given))
        return self._native.call(name, values)

    def __contains__(self, element: object) -> bool:
        try:
            return not isinstance(element, str) and isinstance(self(element), Element)
        except (InvalidError, TypeError, ArithmeticError):
            return False

    def __repr__(self) -> str:
        names = self.variables
        shown = ", ".join(names if len(names) <= 12 else [*names[:3], "…", names[-1]])
        return f"<spbw.Algebra {self.coefficients}<{shown}>>"

    def __reduce__(self) -> tuple[Any, ...]:
        from ._pickles import restore_algebra

        return restore_algebra, self._key


def family(call: str, coefficients: str | None = None, **keys: Any) -> Algebra:
    """A built-in algebra such as "weyl(2)" or "sl(3)". The other keys are those of `Algebra`."""
    if not isinstance(call, str):
        raise wrong_type('a string such as "weyl(2)"', call)
    return Algebra(coefficients, **{**keys, "family": call})


def run(file: Path) -> dict[str, Any]:
    """The results of a problem file's `[compute]` table, by name and in its order."""
    results = engine.run_file(_path(file))
    rationals = Algebra()
    return {name: rationals._result(value) for name, value in results}


def _refuse_right_module(given: object) -> None:
    if isinstance(given, Module) and given.side == "right":
        raise InvalidError("this is a right module; for the left module on its generators pass M.generators()")


def _names(native: engine.Algebra) -> list[str]:
    return native.coefficient_names() + native.variable_names()


def _path(file: object) -> str:
    if not isinstance(file, str | os.PathLike):
        raise wrong_type("the path of a file", file)
    try:
        return os.fsdecode(os.fsencode(file))
    except UnicodeError:
        raise InvalidError(f"no file can have the name {file!r}") from None


def _toml(value: object, depth: int = 0) -> str:
    """The value of a key as a problem file would have it, so that one reader checks both."""
    if isinstance(value, Element):
        report_lost_mark(value)
    if isinstance(value, int):
        # Python refuses to print a very long integer in the plain way.
        return f'"{Decimal(value):f}"'
    if isinstance(value, str | Element | numbers.Rational):
        return json.dumps(str(value), ensure_ascii=False)
    if isinstance(value, Mapping) and depth < 2:
        return "{" + ", ".join(f"{_toml(key, 2)} = {_toml(item, depth + 1)}" for key, item in value.items()) + "}"
    if (_arguments.is_sequence(value) or isinstance(value, Module)) and depth < 1:
        return "[" + ", ".join(_toml(item, 2) for item in value) + "]"  # type: ignore[attr-defined]
    raise wrong_type("a string, a list of strings or a table of tables for a key of an algebra", value)
