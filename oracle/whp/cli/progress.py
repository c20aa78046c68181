"""Progress on standard error: a bar on a terminal, an occasional plain line in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_LOG_SECONDS = 10


@contextmanager
def progress() -> Iterator[Callable[[int, int], None]]:
    if sys.stderr.isatty():
        from tqdm import tqdm

        layout = "{percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} checks [{elapsed}]"
        with tqdm(total=1, leave=False, miniters=0, bar_format=layout) as bar:

            def draw(settled: int, total: int) -> None:
                bar.total = total
                bar.update(settled - bar.n)

            yield draw
        return
    due = time.monotonic() + _LOG_SECONDS

    def log(settled: int, total: int) -> None:
        nonlocal due
        if time.monotonic() > due:
            due += _LOG_SECONDS
            print(f"whp: {settled} of {total} checks settled", file=sys.stderr, flush=True)

    yield log
