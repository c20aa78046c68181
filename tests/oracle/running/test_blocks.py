from itertools import accumulate, islice, pairwise

from hypothesis import given
from hypothesis import strategies as st

from whp.running import Job, Workers, run
from whp.running.blocks import block_sizes


@given(st.integers(1, 10**7), st.integers(1, 3_000))
def test_blocks_end_exactly_at_the_limit(cost, limit):
    sizes = list(block_sizes(cost, limit))
    assert sum(sizes) == limit
    assert min(sizes) >= 1


def test_looks_come_at_most_an_eighth_late():
    looks = accumulate(islice(block_sizes(1), 120))
    assert all(after <= max(before * 9 / 8, before + 16) for before, after in pairwise(looks))


class Recording(Job):
    def __init__(self, name, trials):
        super().__init__(name, lambda rng, n: (n, rng.random()), 1, trials)
        self.blocks = []

    def take(self, result):
        self.blocks.append(result)
        return False


def test_a_job_sees_the_same_blocks_on_any_pool_and_no_two_are_alike():
    seen = []
    for jobs in (0, 2):
        pair = [Recording("a", 5_000), Recording("b", 5_000)]
        with Workers(jobs).open() as pool:
            run(pair, pool)
        seen.append(pair[0].blocks + pair[1].blocks)
    assert seen[0] == seen[1]
    assert len({draw for _, draw in seen[0]}) == len(seen[0])
