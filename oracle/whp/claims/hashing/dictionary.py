"""What the tables share: histories of operations, a dict to agree with, and a key that counts."""

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Any

from whp.errors import Violation

Factory = Callable[..., Any]
Step = tuple[str, int]  # "insert" or "delete", and the key
AGREES = "every find agrees with a dict"


class Counted(int):
    """A key that counts how often it is compared for equality."""

    comparisons = 0
    __hash__ = int.__hash__

    def __eq__(self, other: object) -> bool:
        self.comparisons += 1
        return int.__eq__(self, other)


def history(rng: Random, keys: Sequence[int], length: int) -> list[Step]:
    """Under enumeration, every sequence of that many operations."""
    return [(rng.choice(("insert", "delete")), rng.choice(keys)) for _ in range(length)]


def spell(steps: Sequence[Step]) -> str:
    last = ", ".join(f"{operation} {key}" for operation, key in steps[-6:]) or "no operation"
    return last if len(steps) <= 6 else f"{len(steps)} operations that end with {last}"


def agree(table: Any, model: dict[int, Any], keys: Iterable[int], steps: Sequence[Step]) -> None:
    for key in keys:
        if (found := table.find(key)) != model.get(key):
            witness = f"find({key}) is {found}, not {model.get(key)}, after {spell(steps)}"
            raise Violation("the table disagrees with a dict", witness)


def follow(
    table: Any, steps: Sequence[Step], keys: Iterable[int], items: Callable[[Any], Iterable[Any]]
) -> None:
    """Looks up the key of each step after it. At the end, looks up `keys` and reads `items`."""
    model: dict[int, int] = {}
    for value, (operation, key) in enumerate(steps):
        if operation == "insert":
            table.insert(key, value)
            model[key] = value
        else:
            table.delete(key)
            model.pop(key, None)
        agree(table, model, [key], steps[: value + 1])
    agree(table, model, keys, steps)
    if sorted(items(table)) != sorted(model.items()):
        raise Violation("the table holds other items than the dict", f"after {spell(steps)}")
