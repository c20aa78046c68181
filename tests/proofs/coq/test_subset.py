"""The corners of the subset, which the reference does not reach, mean the same in Coq."""

from itertools import chain, product

from translator import translate

CODE = """
from collections.abc import MutableSequence, Sequence
from random import Random

LIMIT = 1 - 2**2

def reads(x: int, y: int, *, rng: Random) -> int:
    items = [i * i for i in range(y, 2)]
    return items[x]

def stores(x: int, y: int, *, rng: Random) -> list[int]:
    items = list(range(3))
    items[x] = 7
    items[y] -= 10
    return items

def pops(x: int, y: int, *, rng: Random) -> list[int]:
    items = list(range(4))
    taken = []
    taken.append(items.pop(x))
    taken.append(items.pop(y))
    for item in items:
        taken.append(item)
    return taken

def remainder(x: int, y: int, *, rng: Random) -> int:
    return x % y

def shifts(x: int, y: int, *, rng: Random) -> int:
    return (x << y) - x ** (y * y) + LIMIT

def counts_down(x: int, y: int, *, rng: Random) -> list[int]:
    return [i * v for i, v in enumerate(range(x, y, -1), start=y) if v]

def extremes(x: int, y: int, *, rng: Random) -> int:
    return 10 * max(v for v in [x] * y) + min(-v for v in range(x, 3))

def swaps(x: int, y: int, *, rng: Random) -> list[int]:
    x, y = y, x
    items = [0] * 4
    x, items[x] = y, x
    return items

def compares(x: int, y: int, *, rng: Random) -> bool:
    return (not x or -2 < y <= x > 1 and y >= 0) != (x == y)

def draws_in_order(x: int, y: int, *, rng: Random) -> list[int]:
    items = [0] * 2
    items[rng.randrange(2)] = rng.randint(x, y) - rng.randrange(2)
    items[rng.randrange(x)] += rng.randrange(1, 3)
    return items

def tosses(x: int, y: int, *, rng: Random) -> bool:
    return rng.random() * (y + 5) < x

def stops_early(x: int, y: int, *, rng: Random) -> bool:
    return any(rng.randrange(i) for i in range(x, y, -1))

def returns_from_deep(x: int, y: int, *, rng: Random) -> int | None:
    total = 0
    for i in range(x):
        for j in range(y):
            total += i + j
            if total > 3:
                return total
        total *= 2
    if total == 0:
        return None
    return -total

def looks_up(x: int, y: int, *, rng: Random) -> int:
    table: dict[int, int] = {}
    table[1] = 5
    table[x] = 6
    if y in table:
        table[y] += 1
    elif y < 0:
        raise ValueError(f"no {y}")
    return table[y]

def take(items: MutableSequence[int], wanted: int) -> int:
    for i in range(len(items)):
        if items[i] == wanted:
            items[i] = 9
            return i
    items.append(wanted)
    return -1

def changes_an_argument(x: int, y: int, *, rng: Random) -> list[int]:
    items = list(range(3))
    first = take(items, x)
    second = take(items, y)
    items.append(10 * first + second)
    return items

class Tally:
    def __init__(self, start: int) -> None:
        self.count = start

    def __call__(self, step: int) -> int:
        self.count += step
        return self.count

def changes_objects(x: int, y: int, *, rng: Random) -> int:
    tallies = [Tally(i) for i in range(3)]
    total = 0
    if all(tally(x) > y for tally in tallies):
        total = 1
    for tally in tallies:
        total = 10 * total + tally(1)
    for tally in tallies:
        total += tally(0)
    return total
"""
ERRORS = (IndexError, KeyError, ValueError, ZeroDivisionError)


def ending(function, x, y, rng):
    try:
        return function(x, y, rng=rng)
    except ERRORS as error:
        return type(error).__name__


def test_they_have_the_same_distribution(evaluate, assert_same_laws, make_package):
    functions = {}
    exec(CODE, functions)
    names = [name for name in functions if f"def {name}(x: int, y: int" in CODE]
    assert len(names) == CODE.count("*, rng")
    model = translate(make_package(code=CODE), [f"topic.code.{name}" for name in names])
    grid = [-4, -1, 0, 2, 3], [-3, -1, 0, 2, 3]
    calls = [(f"[seq paths ({name}' x y) | x <- {{}}, y <- {{}}]", grid) for name in names]
    cases = list(product([functions[name] for name in names], *grid))
    assert_same_laws(ending, cases, chain(*evaluate(model, calls)))
