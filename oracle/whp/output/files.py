"""Writing output files so that a reader sees the old one or the new one, never part of either."""

import os
from pathlib import Path

from whp.errors import UsageError


def check_writable(path: Path) -> None:
    """Called before a run, so that its results are not lost to a mistyped path."""
    if path.is_dir():
        raise UsageError(f"cannot write {path}: it is a directory")
    if not path.parent.is_dir():
        raise UsageError(f"cannot write {path}: there is no directory {path.parent}")
    if not os.access(path if _is_stream(path) else path.parent, os.W_OK):
        raise UsageError(f"cannot write {path}: permission denied")


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, is written to and not replaced."""
    return path.exists() and (not path.is_file() or path.parent == Path("/dev"))


def replace_file(path: Path, text: str) -> None:
    data = text.encode(errors="backslashreplace")
    real = path.resolve()
    draft = real.with_name(f".{real.name}.{os.getpid()}.tmp")
    try:
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
            return
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
