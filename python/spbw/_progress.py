"""The progress line of a long call. The native module calls `start`, then `show` and `close` on the result."""

from __future__ import annotations

import sys

from ._options import current


class Display:
    """It shows nothing, which suits a log file or a pipe."""

    def __init__(self) -> None:
        self.line = ""

    def show(self, line: str) -> None:
        if line != self.line:
            self.draw(line)
            self.line = line

    def close(self) -> None:
        self.show("")

    def draw(self, line: str) -> None:
        pass


class Terminal(Display):
    def draw(self, line: str) -> None:
        sys.stderr.write(f"\r{line.ljust(len(self.line))}\r")
        sys.stderr.flush()


class Notebook(Display):
    def __init__(self) -> None:
        from IPython.display import display

        super().__init__()
        self.handle = display({"text/plain": ""}, raw=True, display_id=True)

    def draw(self, line: str) -> None:
        self.handle.update({"text/plain": line}, raw=True)


def start() -> Display:
    if not current()._progress:
        return Display()

    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return Notebook()
    return Terminal() if sys.stderr is not None and sys.stderr.isatty() else Display()
