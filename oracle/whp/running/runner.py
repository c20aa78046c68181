"""Feed jobs to a pool, breadth first, and hand each job its blocks in order.

The clock decides only which blocks travel together, where and when. A job sees the same results in
the same order on any pool, so until a deadline cuts it short it ends after the same trials.
"""

from collections.abc import Callable, Sequence

from whp.running.feed import Feed
from whp.running.jobs import Job, Repeat
from whp.running.pool import Pool, Process


def run(
    jobs: Sequence[Job],
    pool: Pool,
    *,
    timeout: float | None = None,
    keep_going: Callable[[], bool] = lambda: True,
) -> None:
    """Run until every job is done or `keep_going()` is false. One trial may take `timeout` seconds.

    A job that hangs or crashes gets a TargetLost error, and the others go on in a fresh process. If
    none can be had, or the target never answers, each job that is left gets an error that says so.
    A conclusion that is being reached again in one process is waited for, whatever `keep_going`
    says. On KeyboardInterrupt the jobs keep what they have.
    """
    feeds = [Feed(job, pool, timeout) for job in jobs]
    try:
        while _unfinished(feeds):
            going = keep_going()
            feeds = [feed for feed in _unfinished(feeds) if going or feed.confirming]
            if not feeds:
                return
            if pool.failure:
                for job in jobs:
                    if not job.done:
                        job.lose(pool.failure)
                return
            for process in pool.idle():
                _employ(process, feeds)
            pool.wait()
    finally:
        pool.abandon()


def _unfinished(feeds: list[Feed]) -> list[Feed]:
    def over(job: Job) -> bool:
        return job.done or (isinstance(job, Repeat) and job.job.done)

    return [feed for feed in feeds if not over(feed.job)]


def _employ(process: Process, feeds: list[Feed]) -> None:
    """A process with nothing to do finds out whether it may help with another's job."""
    ready = [feed for feed in feeds if feed.may_use(process)]
    if not ready and (others := [feed for feed in feeds if feed.worth_sharing]):
        ready = [max(others, key=lambda feed: feed.job.seconds).ask_to_share()]
        feeds += ready
    if ready:
        min(ready, key=lambda feed: feed.turn(process)).send(process)
