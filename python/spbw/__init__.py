"""Gröbner bases of modules over skew PBW extensions: Ore, Weyl, quantum, enveloping and commutative algebras.

>>> import spbw
>>> A = spbw.Algebra("QQ", ["x", "d"], ["d*x = x*d + 1"])
>>> x, d = A.gens()
>>> A.ideal(x*d - 1, d**3).gb()
[d^2, x*d - 1]
"""

from . import _native
from ._algebra import Algebra, family, run
from ._errors import (
    ClusterError,
    Error,
    FileError,
    InternalError,
    InvalidError,
    LimitError,
    Note,
    OutOfRange,
    TimedOut,
    UndefinedError,
    WrongType,
)
from ._options import Run, Task, options
from ._results import Betti, HilbertPolynomial, HilbertSeries, Record
from ._values import Element, Matrix, Module, Vector

__version__ = _native.VERSION

__all__ = [
    "Algebra",
    "Betti",
    "ClusterError",
    "Element",
    "Error",
    "FileError",
    "HilbertPolynomial",
    "HilbertSeries",
    "InternalError",
    "InvalidError",
    "LimitError",
    "Matrix",
    "Module",
    "Note",
    "OutOfRange",
    "Record",
    "Run",
    "Task",
    "TimedOut",
    "UndefinedError",
    "Vector",
    "WrongType",
    "family",
    "options",
    "run",
]

# Tracebacks and pickles then name a class by its public place, so the private modules are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
