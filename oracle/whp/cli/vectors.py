"""`whp vectors`."""

from argparse import Namespace
from pathlib import Path

from whp.errors import UsageError
from whp.output.files import check_writable, replace_file
from whp.output.vector_files import SCHEMA_FILE, vector_files
from whp.verdict.wording import printable


def run(args: Namespace) -> int:
    directory: Path = args.directory
    texts = vector_files()
    try:
        directory.mkdir(parents=True, exist_ok=True)
        for name in texts:
            check_writable(directory / name)
    except OSError as error:
        cause = "it is not a directory" if isinstance(error, FileExistsError) else error.strerror
        raise UsageError(f"cannot write into {directory}: {cause}") from None
    for name, text in texts.items():
        replace_file(directory / name, text)
    print(printable(f"wrote {len(texts) - 1} vector files and {SCHEMA_FILE} to {directory}"))
    return 0
