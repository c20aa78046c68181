"""What the runner needs of any workers."""

from concurrent.futures import Executor
from dataclasses import dataclass


@dataclass(frozen=True)
class Pool:
    executor: Executor
    slots: int  # tasks to keep in flight
    remote: bool = True  # whether work is pickled, and can be abandoned when it hangs
    patience: float = 2  # seconds that a task may spend outside the target's control
