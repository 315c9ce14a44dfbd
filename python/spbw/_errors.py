"""The exceptions, and the one kind of warning."""

import inspect
import warnings


class Error(Exception):
    """The base of every exception that spbw raises."""

    probabilistic: bool = False
    """Whether the error follows an unproved step, so that a run with proofs might not meet it."""


class InvalidError(Error, ValueError):
    """The input is wrong."""


class WrongType(Error, TypeError):
    """A Python object has no meaning in its place."""


class OutOfRange(Error, IndexError):
    """An index is too large."""


class UndefinedError(Error, ArithmeticError):
    """The operation is not defined for this input, or is not supported there."""


class LimitError(Error):
    """One of the stated limits was reached."""


class TimedOut(Error, TimeoutError):
    """The time that `options` allowed has passed."""


class FileError(Error, OSError):
    """A file could not be read."""


class ClusterError(Error):
    """The cluster cannot be used, or has given up on a task."""


class InternalError(Error):
    """A fault in spbw itself."""


class Note(UserWarning):
    """A remark on input that may not mean what was intended, or on a result that needs care."""


def note(text: str) -> None:
    """Warns at the line of the user's code that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Note, stacklevel=level)


def wrong_type(wanted: str, found: object) -> WrongType:
    advice = "; write a Fraction, or the number as a string" if isinstance(found, float) else ""
    return WrongType(f"expected {wanted}, found a value of type {type(found).__name__}{advice}")
