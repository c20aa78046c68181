"""The counterexamples of proofs/pitfalls.md on sorting, selection and skip lists."""

from fractions import Fraction
from functools import partial
from itertools import accumulate, count, permutations
from math import comb, factorial, log, log2
from random import Random

import sympy

from whp.exact import distribution
from whp_reference.ordering.partition import partition, partition_in_place
from whp_reference.ordering.quickselect import quickselect, quickselect_in_place
from whp_reference.ordering.quicksort import quicksort, quicksort_in_place
from whp_reference.ordering.skip_list import SkipList


def comparisons(algorithm, values, rng):
    calls = count()

    class Key(int):
        def __lt__(self, other):
            next(calls)
            return super().__lt__(other)

    algorithm([Key(value) for value in values], rng=rng)
    return next(calls) // 2  # a three-way comparison is two calls


def stuck_partition(items):
    """Return the pivot's place, or None once a state repeats, which proves an endless loop."""
    pivot = items[0]
    rank = sorted(items).index(pivot)
    i, j, states = 0, len(items) - 1, set()
    while i < j:
        if (i, j, *items) in states:
            return None
        states.add((i, j, *items))
        while items[i] < pivot:
            i += 1
        while items[j] > pivot:
            j -= 1
        if rank not in (i, j):
            items[i], items[j] = items[j], items[i]
    return rank


def test_a_partition_that_spares_the_pivots_place_never_ends():
    def sort_ends(items):
        if len(items) <= 1:
            return True
        rank = stuck_partition(items)
        return rank is not None and sort_ends(items[:rank]) and sort_ends(items[rank + 1 :])

    orders = list(permutations(range(5)))
    assert stuck_partition([2, 1]) is None
    assert sum(stuck_partition(list(order)) is None for order in orders) == 96
    assert [order for order in orders if sort_ends(list(order))] == [(0, 1, 2, 3, 4)]


def test_a_two_way_partition_is_quadratic_on_equal_keys():
    def two_way_cost(items, rng):
        if len(items) <= 1:
            return 0
        pivot = items.pop(rng.randrange(len(items)))
        left, right = [x for x in items if x <= pivot], [x for x in items if x > pivot]
        return len(items) + two_way_cost(left, rng) + two_way_cost(right, rng)

    for n in (3, 4, 5):
        assert distribution(lambda rng, n=n: two_way_cost([0] * n, rng)) == {comb(n, 2): 1}
        assert distribution(partial(comparisons, quicksort_in_place, [0] * n)) == {n - 1: 1}


def test_the_pivot_is_in_neither_subproblem():
    cost = [0, 0, sympy.Symbol("two")]
    tempting = 1 + sum(cost[k] + cost[2 - k] for k in (1, 2)) / 2
    assert sympy.solve(cost[2] - tempting) == [2]
    assert distribution(partial(comparisons, quicksort, [0, 1])) == {1: 1}


def test_logarithmic_bounds_on_sums_fail_at_the_start():
    sizes = range(1, 100)
    harmonic = dict(zip(sizes, accumulate(1 / n for n in sizes), strict=True))
    assert all(harmonic[n] - 1 <= log(n) < harmonic[n] for n in sizes)
    assert [n for n in sizes if harmonic[n] > log2(n)] == [1, 2, 3, 4]
    sums = {n: sum(k * log2(k) for k in range(1, n)) for n in sizes}
    assert [n for n in sizes if sums[n] > n**2 / 2 * log2(n) - n**2 / 8] == [1]


def test_quicksorts_tail_is_a_multiple_of_its_mean():
    n = next(n for n in count(2) if n - 1 > 100 * log(n))
    assert n == 649
    assert comparisons(lambda keys, rng: partition(keys, 0), range(n), None) == n - 1


def test_selection_is_quadratic_at_worst():
    for n in range(3, 7):
        law = distribution(partial(comparisons, partial(quickselect, k=n), range(n)))
        assert max(law) == comb(n, 2)
        assert law[comb(n, 2)] >= Fraction(1, factorial(n))


def test_selection_keeps_the_side_that_holds_rank_k():
    def kept(n, k, r):
        (side,) = (side for side in partition(range(1, n + 1), r - 1) if k in side)
        return len(side)

    assert kept(n=2, k=1, r=2) == 1
    for k, r in permutations(range(1, 6), 2):
        assert kept(5, k, r) == (5 - r if r < k else r - 1)


def test_in_place_selection_recurses_beyond_the_pivot():
    def select(items, p, r, k, rng):
        """Positions count from 1, and r is included."""
        if p >= r:
            return items[p - 1] if p == r else None
        _, q = partition_in_place(items, p - 1, r, rng.randrange(p - 1, r))
        if k == q:
            return items[k - 1]
        return select(items, p, q - 1, k, rng) if k < q else select(items, p + 1, q, k, rng)

    half = Fraction(1, 2)
    assert distribution(lambda rng: select([1, 2], 1, 2, 2, rng)) == {2: half, None: half}
    assert distribution(lambda rng: quickselect_in_place([1, 2], 2, rng=rng)) == {2: 1}


def test_a_skip_list_has_one_more_level_than_promotions():
    class Promoting(Random):
        def __init__(self, promotions):
            self.draws = iter([0.0] * promotions + [0.5])

        def random(self):
            return next(self.draws)

    for promotions in range(4):
        skip_list = SkipList(rng=Promoting(promotions))
        skip_list.insert("key")
        assert len(skip_list.head.right) == promotions + 1
    h = sympy.Symbol("h", integer=True)
    assert sympy.summation(h * sympy.S.Half**h, (h, 1, sympy.oo)) == 2


def test_the_skip_lists_search_bound_needs_its_factor_two():
    chances = [2.0**-height for height in range(1, 64)]  # of that height, and of exceeding it
    sizes = range(2, 1025)
    # A key is visited if none of the `later` keys up to the target is higher.
    right = accumulate(sum(c * (1 - c) ** later for c in chances) for later in range(1, 1024))
    down = (sum(1 - (1 - c) ** n for c in chances) for n in sizes)
    mean = {n: d + r for n, d, r in zip(sizes, down, right, strict=True)}
    tempting = {n: log2(n) + 2 + log(n - 1) for n in sizes}
    assert min(n for n in sizes if mean[n] > tempting[n]) == 190
    assert (round(mean[1024], 2), round(tempting[1024], 2)) == (19.67, 18.93)
    assert all(mean[n] <= log2(n) + 1 + 2 * log(n) for n in sizes)


def test_the_derivative_of_the_skip_lists_bound():
    p = sympy.Symbol("p", positive=True)
    right, tempting = 1 / (1 - p) ** 2, (1 - 2 * p) / (1 - p) ** 2
    assert sympy.cancel((p / (1 - p)).diff(p) - right) == 0
    assert [slope.subs(p, sympy.S.Half) for slope in (right, tempting)] == [4, 0]
    rest = (sympy.log(1024, 1 / p) + sympy.log(1024) / p).diff(p)
    roots = [float(sympy.nsolve(rest + slope, p, 0.5)) for slope in (right, tempting)]
    assert [round(root, 3) for root in roots] == [0.478, 0.495]
