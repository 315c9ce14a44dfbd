"""Pickles hold only text that the expression language reads, and nothing of how the engine stores a value.

Users keep pickles, so the two `restore` functions must keep their place, their names and their parameters. So must
the classes of `_results.py` and their fields, which are pickled in Python's usual way.
"""

from __future__ import annotations

import json
from typing import Any

from ._algebra import Algebra, _in_use
from ._values import Element, Module, Value

Written = str | list["Written"]


def restore_algebra(declaration: str, missing: tuple[str, ...]) -> Algebra:
    whole = _in_use.get((declaration, ())) or Algebra(**json.loads(declaration))
    return Algebra._of(whole._native.subalgebra_without(list(missing))) if missing else whole


def reduce_value(value: Value) -> tuple[Any, ...]:
    kind, shape = value._value.kind, (value.rank, value.side) if isinstance(value, Module) else ()
    return restore_value, (
        value.algebra,
        "matrix" if kind == "list" else kind,
        _written(value),
        value.probabilistic,
        *shape,
    )


def _written(value: Any) -> Written:
    return str(value) if isinstance(value, Element) else [_written(item) for item in value]


def restore_value(
    algebra: Algebra, kind: str, written: Any, probabilistic: bool, rank: int = 1, side: str = "left"
) -> Value:
    value: Value
    if kind == "element":
        value = algebra(written)
    elif kind == "vector":
        value = algebra.vector(written)
    elif kind == "matrix":
        value = algebra.matrix(written)
    else:
        value = _on_side(algebra.ideal(written) if kind == "ideal" else algebra.submodule(written, rank), side)
    return type(value)(algebra, value._value.marked()) if probabilistic else value


def _on_side(module: Module, side: str) -> Module:
    if side == "right":
        return module.right()
    return Module(module.algebra, module._value.as_two_sided() if side == "two-sided" else module._value)
