"""The claims that linear probing and double hashing share, as they share their code."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from whp.claims.hashing.dictionary import AGREES, Factory, Step, follow, history, spell
from whp.claims.model import Claim
from whp.errors import Violation
from whp.kinds.common.cases import Case, always
from whp_reference.hashing.carter_wegman import CarterWegman
from whp_reference.hashing.open_addressing import OpenAddressTable, Slot
from whp_reference.hashing.random_function import RandomFunction

_PAST_A_DELETION = [("insert", 0), ("insert", 1), ("delete", 0), ("insert", 1), ("insert", 0)]


class _Constant:
    """The worst function: all keys start at the last slot, so their probes wrap around."""

    def __init__(self, buckets: int, *, rng: Random) -> None:
        self.buckets = buckets

    def __call__(self, key: int) -> int:
        return self.buckets - 1


def _mutant(table: type, **methods: Callable[..., Any]) -> type:
    return type(table.__name__, (table,), methods)


def reachable(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, m: int, rng: Random) -> None:
        probes = list(make(m, family, rng=rng).probes(1))
        if sorted(probes) != list(range(m)):
            witness = f"{len(probes)} probes reach {len(set(probes))} of {m} slots"
            raise Violation("the probes of a key do not visit each slot once", witness)

    promise = "the probes of a key visit each slot exactly once"
    for m in (2, 4, 32):
        small = partial(trial, RandomFunction, m)
        yield always(f"m={m}, any function", promise, small, tolerance=None)
    yield always("m=1024", promise, partial(trial, CarterWegman, 1024), tolerance=0.05, cost=1024)


def _items(table: Any) -> list[Any]:
    return [slot for slot in table.slots if not isinstance(slot, Slot)]


def _dictionary(make: Factory) -> Iterator[Case]:
    def trial(family: Factory, m: int, keys: range, length: int, rng: Random) -> None:
        follow(make(m, family, rng=rng), history(rng, keys, length), keys, _items)

    def past_a_deletion(rng: Random) -> None:
        follow(make(8, RandomFunction, rng=rng), _PAST_A_DELETION, range(2), _items)

    yield always("m=8, any function, 2 keys", AGREES, past_a_deletion, tolerance=None)
    small = partial(trial, _Constant, 2, range(3), 4)
    yield always("m=2, constant function, any 4 operations", AGREES, small, tolerance=None)
    large = partial(trial, CarterWegman, 8, range(60), 200)
    yield always("m=8, 200 operations", AGREES, large, tolerance=0.1, cost=3_000)


def _watch_probes(table: Any) -> list[int]:
    """A list that gets an entry for each search of `table`: the number of its probes."""
    probes, searches = table.probes, list[int]()

    def counted(key: int) -> Iterator[int]:
        searches.append(0)
        for index in probes(key):
            searches[-1] += 1
            yield index

    table.probes = counted
    return searches


def _within_cost(table: Any, steps: Sequence[Step]) -> None:
    searches, start, held = _watch_probes(table), len(table.slots), set()
    used = most = insertions = moves = 0
    for done, (operation, key) in enumerate(steps, start=1):
        searches.clear()
        if operation == "insert":
            table.insert(key, None)
            held.add(key)
            insertions += 1
        else:
            table.delete(key)
            held.discard(key)
        m, before, most = len(table.slots), used, max(most, len(held))
        used, moves = m - table.slots.count(Slot.EMPTY), moves + len(searches) - 1
        for rule, seen, limit in (
            ("an operation takes too many probes", searches[0], before + 1),
            ("half of the slots or more are in use", used, m // 2 - 1),
            ("the table has too many slots", m, max(start, 8 * most)),
            ("the rebuilds move too many items", moves, 2 * insertions),
        ):
            if seen > limit:
                raise Violation(rule, f"{seen}, above {limit}, after {spell(steps[:done])}")


def _churn(held: int, insertions: int) -> list[Step]:
    """Distinct keys. Once `held` are in the table, the oldest is deleted before each insertion."""
    steps: list[Step] = []
    for key in range(insertions):
        steps += [("delete", key - held)] * (key >= held) + [("insert", key)]
    return steps


def _cost(make: Factory) -> Iterator[Case]:
    def churning(held: int, insertions: int, rng: Random) -> None:
        _within_cost(make(2, _Constant, rng=rng), _churn(held, insertions))

    def at_random(rng: Random) -> None:
        _within_cost(make(2, CarterWegman, rng=rng), history(rng, range(12), 100))

    promise = "u < m/2; at most u+1 probes; m <= max(m0, 8N); at most 2I moves"
    for held, insertions in ((4, 4), (256, 256), (3, 40), (17, 200), (63, 300)):
        label = f"constant function, N={held}, I={insertions}"
        yield always(label, promise, partial(churning, held, insertions), tolerance=None)
    yield always("100 operations on 12 keys", promise, at_random, tolerance=0.1, cost=3_000)


def _empty_the_slot(table: Any, key: int) -> None:
    table.slots[table.locate(key)] = Slot.EMPTY


def _stop_at_deleted(table: Any, key: int) -> Any:
    slots = table.slots
    return next(i for i in table.probes(key) if isinstance(slots[i], Slot) or slots[i][0] == key)


def _extend_in_place(table: Any) -> None:
    table.slots += [Slot.EMPTY] * len(table.slots)
    table.draw_hashes()


def _rebuild_late(table: Any) -> None:
    if 4 * table.used >= 3 * len(table.slots):
        OpenAddressTable.rebuild(table)


def _doubling_from(load: float) -> Callable[[Any], None]:
    def rebuild(table: Any) -> None:
        items, size = _items(table), len(table.slots)
        table.clear(2 * size if len(items) >= load * size else size)
        for key, value in items:
            table.insert(key, value)

    return rebuild


def _search_past_empty(table: Any, key: int) -> Any:
    probes = list(table.probes(key))
    holding = (i for i in probes if isinstance(table.slots[i], tuple) and table.slots[i][0] == key)
    return next(holding, next(i for i in probes if table.slots[i] is Slot.EMPTY))


def shared_claims(algorithm: str, table: type) -> list[Claim]:
    return [
        Claim(
            f"{algorithm}.dictionary",
            "under any hash functions, the table agrees with a dict through deletions and growth",
            table,
            _dictionary,
            mutants={
                "empties the slot of a deleted key": _mutant(table, delete=_empty_the_slot),
                "stops searching at a deleted slot": _mutant(table, locate=_stop_at_deleted),
                "grows without moving the items": _mutant(table, rebuild=_extend_in_place),
            },
        ),
        Claim(
            f"{algorithm}.cost",
            "u < m/2 slots are in use; <= u+1 probes; m <= max(m0, 8N); I insertions move <= 2I",
            table,
            _cost,
            mutants={
                "searches on past an empty slot": _mutant(table, locate=_search_past_empty),
                "rebuilds at three quarters full": _mutant(table, rebuild=_rebuild_late),
                "doubles at every rebuild": _mutant(table, rebuild=_doubling_from(0)),
                "doubles only if no slot is deleted": _mutant(table, rebuild=_doubling_from(0.5)),
            },
        ),
    ]
