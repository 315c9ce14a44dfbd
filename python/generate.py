#!/usr/bin/env python3
"""Writes `spbw/_functions.py` from the engine's table of functions.

That table is the one source of each method's name, parameters, types and docstring. After changing it, install the
package, run this script, and install again. A test fails while the file is out of date.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from pathlib import Path

TARGET = Path(__file__).resolve().parent / "spbw" / "_functions.py"

Function = tuple[str, str, str, list[str], str]

HEAD = '''\
"""The functions of the expression language as methods. `python/generate.py` writes this file."""

# mypy: disable-error-code="no-any-return"
# fmt: off

from __future__ import annotations

from typing import TYPE_CHECKING, Any, SupportsIndex

if TYPE_CHECKING:
    from fractions import Fraction

    from distributed import Client
    from typing_extensions import Self

    from ._results import Betti, HilbertPolynomial, HilbertSeries, Record
    from ._types import ElementLike, ElementsLike, IntegersLike, ItemLike, MatrixLike, ModuleLike
    from ._values import Element, Matrix, Module


class Functions:
    __slots__ = ()

    def _call(self, name: str, client: Client | None, *arguments: object) -> Any:
        raise NotImplementedError
'''

PARAMETER_TYPES = {
    "Integer": "SupportsIndex",
    "Integers": "IntegersLike",
    "Element": "ElementLike",
    "Elements": "ElementsLike",
    "Variable": "Element | str",
    "Variables": "ElementsLike",
    "Item": "ItemLike",
    "Items": "ItemLike | ModuleLike",
    "Module": "ModuleLike",
    "Matrix": "MatrixLike",
    "List": "ModuleLike",
    "Formula": "object",
}

RESULT_TYPES = {
    "Integer": "int",
    "Integers": "list[int]",
    "Dimension": "int | float",
    "Rationals": "list[Fraction]",
    "Truth": "bool",
    "Element": "Element",
    "Elements": "list[Element]",
    "Item": "Any",
    "Items": "Any",
    "Module": "Module",
    "Modules": "list[Module]",
    "Matrix": "Matrix",
    "Matrices": "list[Matrix]",
    "List": "list[Any]",
    "Record": "Record",
    "Betti": "Betti",
    "Any": "Any",
}

# A function whose first parameter has one of these sorts is also a method of the classes that have that sort.
SORTS_WITH_CLASSES = ["Element", "Elements", "Item", "Items", "Module", "Matrix", "List"]


def result_type(name: str, gives: str, is_of_first: bool) -> str:
    # Such a result has a class that is named after its function, as `HilbertSeries` is.
    if gives == "Formula":
        return name.title().replace("_", "")
    return "Self" if gives == "Item" and is_of_first else RESULT_TYPES[gives]


def method(function: Function, is_of_first: bool) -> str:
    """The method of `Algebra`, or the one whose `self` is the first argument."""
    name, usage, summary, takes, gives = function
    inside = usage[len(name) + 1 : -1]
    names = [word for word in re.split(r"[,;] ", inside) if word != "…"]
    required = len(inside.split(";")[0].split(","))

    parameters, arguments = ["self"], [f'"{name}"', "client"]
    for place, (parameter, sort) in enumerate(zip(names, takes, strict=True)):
        kind = PARAMETER_TYPES[sort]
        if place == 0 and is_of_first:
            continue
        if place == len(names) - 1 and "…" in usage:
            parameter = "*others"
        elif place >= required:
            kind += " | None = None"
        parameters.append(f"{parameter}: {kind}")
        arguments.append(parameter)
    parameters += ([] if "…" in usage else ["*"]) + ["client: Client | None = None"]

    # A summary that opens with a formula keeps its spelling.
    opens_with_word = re.match(r"(a|[a-z]{2,}) ", summary)
    sentence = (summary[0].upper() + summary[1:] if opens_with_word else summary) + "."
    origin = f"This is `{usage}`" + (f", with `self` for {names[0]}." if is_of_first else ".")

    text = f'''
def {name}({", ".join(parameters)}) -> {result_type(name, gives, is_of_first)}:
    """{sentence}

    {origin}
    """
    return self._call({", ".join(arguments)})
'''
    return textwrap.indent(text, "    ")


def mixin(name: str, methods: Iterable[str]) -> str:
    return f"\n\nclass Of{name}(Functions):\n    __slots__ = ()\n" + "".join(methods)


def source(functions: list[Function]) -> str:
    classes = [mixin(sort, (method(f, True) for f in functions if f[3][0] == sort)) for sort in SORTS_WITH_CLASSES]
    return HEAD + "".join(classes) + mixin("Algebra", (method(f, False) for f in functions))


if __name__ == "__main__":
    import spbw

    TARGET.write_text(source(spbw._native.functions()), encoding="utf-8")
