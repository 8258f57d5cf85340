"""The `rotula` command, which `python -m rotula` also runs."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line, and give its exit status."""
    # Python would only note a Ctrl-C, and act on it once the command had finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["rotula", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
