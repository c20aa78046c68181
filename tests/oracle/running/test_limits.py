import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from whp.errors import Overdue
from whp.running.limits import within


def test_the_callers_handlers_and_timer_are_left_alone():
    rung = []
    before = signal.signal(signal.SIGALRM, lambda *_: rung.append(True))
    handlers = list(map(signal.getsignal, signal.valid_signals()))
    timer = signal.setitimer(signal.ITIMER_REAL, 0.05, 500)
    try:
        with pytest.raises(Overdue):
            within(0.1, lambda: time.sleep(600))
        assert rung
        assert signal.getitimer(signal.ITIMER_REAL)[0] > 0
        assert list(map(signal.getsignal, signal.valid_signals())) == handlers
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, before)


def test_off_the_main_thread():
    def endless():
        while True:
            time.sleep(0.01)

    with ThreadPoolExecutor(1) as thread:
        assert isinstance(thread.submit(within, 0.1, endless).exception(), Overdue)
        assert thread.submit(within, 600, list).exception() is None


@pytest.mark.parametrize("then", [list, lambda: 1 / 0])
def test_code_that_swallows_the_interruption_is_overdue_all_the_same(then):
    def stubborn():
        with suppress(BaseException):
            time.sleep(600)
        then()

    with pytest.raises(Overdue):
        within(0.1, stubborn)
