"""The `allmode` command."""

import os
import sys
from typing import NoReturn

from app.cli.process import keep_standard_error, open_closed_streams

BAD_INPUT = 2
INTERRUPTED = 130


def main() -> NoReturn:
    # Our matrices are small, and a pool of threads for them only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")  # or unused buffers take up memory
    # numba would load all of scipy.linalg, if it is installed, just to see whether it is there.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    open_closed_streams()
    keep_standard_error()
    try:
        sys.exit(run(sys.argv[1:]))
    except ImportError as error:
        from app.computer import unloadable

        cause, fix = unloadable(error.name or "A library", error)
        print(f"allmode: {cause.rstrip('.')}. {fix}", file=sys.stderr)
        sys.exit(BAD_INPUT)


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit status. Any mistake is told in one line."""
    import click

    from app.cli.root import allmode
    from modem.codes.visible import visible
    from modem.errors import AllmodeError

    try:
        return allmode.main(arguments, "allmode", standalone_mode=False) or 0
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "allmode"
        message = f"{error.format_message().rstrip('.')}. See {command} --help."
    except AllmodeError as error:
        message = str(error)
    except click.Abort:
        return INTERRUPTED
    print("allmode:", visible(" ".join(message.split())), file=sys.stderr)
    return BAD_INPUT
