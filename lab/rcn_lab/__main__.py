"""tools/rcn-lab."""

import signal
import sys

from . import options
from .base.waiting import LabError
from .commands import COMMANDS

if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
    try:
        arguments = options.parser().parse_args()
        kept_promise = COMMANDS[arguments.command](arguments)
        sys.exit(0 if kept_promise else "rcn-lab: the final routes differ from stock's")
    except KeyboardInterrupt:
        sys.exit(130)
    except (LabError, OSError) as error:
        sys.exit(f"rcn-lab: {error}")
