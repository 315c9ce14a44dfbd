"""The `spbw` command."""

import os
import signal
import sys

from . import _native


def main() -> None:
    # The command has its own way with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    # A computation that was abandoned may still be running, so the process must end without waiting for it.
    os._exit(_native.run_command(["spbw", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
