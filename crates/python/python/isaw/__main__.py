"""The `isaw` command, which is the same Rust code as the binary."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command on `sys.argv`, and give its exit status."""
    # Undo what Python does to signals. It ignores SIGPIPE too, but so does a Rust program.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.command(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
