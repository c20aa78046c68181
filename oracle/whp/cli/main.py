"""The entry point: dispatch, and turning whatever goes wrong into a message and an exit code."""

import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence

from whp.cli.arguments import parse
from whp.errors import UsageError, unforeseen
from whp.verdict.wording import printable

_MODULES = {"verify": "judge", "mutants": "judge", "check": "judge", "list": "listing"}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = parse(sys.argv[1:] if argv is None else argv)
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        module = importlib.import_module(f"whp.cli.{_MODULES.get(args.command, args.command)}")
        code: int = module.run(args)
        sys.stdout.flush()
    except UsageError as error:
        print(printable(f"whp: {error}"), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("whp: interrupted", file=sys.stderr)
        return 3
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except Exception as error:  # Python would exit with 1, which means "refuted"
        print(printable(f"whp: {unforeseen(error)}"), file=sys.stderr)
        return 2
    finally:
        signal.signal(signal.SIGTERM, previous)
    return code
