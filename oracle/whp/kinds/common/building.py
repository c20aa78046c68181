"""The options `merge` and `reload`: the same cases, put to a structure that was built another way.

A plan is part of the input, and not drawn in each trial, where the plans that work would dilute the
error of one that does not.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate, cycle, pairwise
from random import Random
from typing import Any

from whp.errors import UsageError
from whp.kinds.common.cases import Case, Point
from whp.kinds.common.model import Sweep
from whp.kinds.common.parameters import FLAG, choice
from whp.targets import Args, PythonTarget, Target
from whp.targets.structures import StructureShape


@dataclass(frozen=True)
class Plan:
    shares: tuple[int, ...]  # the sizes of the parts, in proportion
    read: tuple[int, ...] = ()  # the parts that are queried before they are merged
    tree: bool = False
    late: int = 0  # the share that is added after merging and reloading
    items_a_part: int = 0  # a short list is cut into fewer parts, down to two

    def cut(self, items: list[Any], overlap: bool = False) -> list[list[Any]]:
        most = max(2, len(items) // self.items_a_part) if self.items_a_part else None
        sums = list(accumulate((0, *self.shares[:most], *[self.late] * bool(self.late))))
        ends = pairwise(round(len(items) * total / sums[-1]) for total in sums)
        return [items[max(0, a - overlap * (b - a + 1) // 2) : b] for a, b in ends]


PLANS = {
    "many": Plan((3, 4) * 8, items_a_part=20),
    "read": Plan((3, 7), read=(0, 1)),
    "small-first": Plan((1, 20, 5)),
    "empty": Plan((0, 6, 0, 3), read=(1,), late=1),
    "tree": Plan((2, 2, 5, 1), read=(2,), tree=True),
    "large-first": Plan((30, 1), read=(0,), late=15),
}
BUILDING = {
    "merge": replace(FLAG, untried="merging (--set merge=true)"),
    "reload": replace(FLAG, untried="pickling, from Python (--set reload=true)"),
    "plan": choice(*PLANS),
}


@dataclass(frozen=True)
class _Rebuilt(Target):
    shape: StructureShape
    target: Target
    plan: Plan
    reload: bool

    def start(self) -> bool:
        return self.target.start()

    def run(self, args: Args, repeat: int, rng: Random) -> Iterable[Any]:
        plan = self.plan
        how = {"read": list(plan.read), "tree": plan.tree, "late": bool(plan.late)}
        args = {**args, **self.shape.split(args, plan.cut), "merge": how}
        return self.target.run({**args, "reload": True} if self.reload else args, repeat, rng)


class StructureSweep(Sweep):
    """For a kind with a `StructureShape`. Its parameters include `BUILDING`, unseen by builders."""

    def pinned(self, pins: Point) -> list[Point]:
        """The inputs take the plans in turn, so an input that is pinned whole meets them all."""
        if pins.get("merge") or pins.get("reload"):
            points = [{**point, "plan": plan} for point, plan in zip(self.points, cycle(PLANS))]
            return Sweep.pinned(replace(self, points=points), pins)
        if "plan" in pins:
            raise UsageError("plan has no effect without merge=true or reload=true")
        return super().pinned(pins)

    def cases(self, target: Target, point: Point) -> list[Case]:
        rest = {name: value for name, value in point.items() if name not in BUILDING}
        merge, reload = point.get("merge", False), point.get("reload", False)
        if not (merge or reload):
            return [replace(case, params=point) for case in super().cases(target, rest)]
        if reload and not isinstance(target, PythonTarget):
            raise UsageError("reload=true pickles the structure, so it needs a Python target")
        assert isinstance(target.shape, StructureShape)
        plan = PLANS[point["plan"]]
        if not merge:
            plan = replace(plan, shares=(sum(plan.shares),))
        how = " and ".join(["merged"] * merge + ["reloaded"] * reload)
        return [
            replace(
                case,
                label=f"{case.label}, {how} (plan {point['plan']})",
                cost=2 * case.cost,
                params=point,
            )
            for case in super().cases(_Rebuilt(target.shape, target, plan, reload), rest)
        ]
