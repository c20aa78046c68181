"""What a user asks to have judged."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from whp.errors import UsageError
from whp.kinds.common.cases import Point
from whp.kinds.common.parameters import FLAG, POSITIVE, choice
from whp.kinds.registry import kind_named
from whp.targets import Target
from whp.verdict import FALSE_ALARMS

_HUNT = replace(FLAG, untried="the hunt (--set hunt=true)")
_SEEDS = choice("random", "consecutive")


def parse_pins(kind: str, raw: Mapping[str, Any]) -> dict[str, Any]:
    known = {**kind_named(kind).parameters, "tolerance": POSITIVE, "hunt": _HUNT, "seeds": _SEEDS}
    for name in raw:
        if name not in known:
            raise UsageError(f"{kind} has no parameter {name!r}; it has {', '.join(known)}")
    return {name: known[name].parse(name, value) for name, value in raw.items()}


@dataclass(frozen=True)
class Request:
    target: Target
    name: str
    pins: Point  # from `parse_pins`
    replay: Callable[[Point], str]  # the command that runs it again with these pins
    budget: float | None = None  # if it is infinite, settling has no clock
    timeout: float | None = None
    alpha: float = FALSE_ALARMS

    @property
    def consecutive_seeds(self) -> bool:
        return self.pins.get("seeds") == "consecutive"

    def not_tried(self, takes_seed: bool) -> tuple[str, ...]:
        options = {**kind_named(self.target.shape.name).parameters, "hunt": _HUNT}
        pins = {"hunt": True, **self.pins}
        untried = [p.untried for name, p in options.items() if p.untried and not pins.get(name)]
        if takes_seed and not self.consecutive_seeds:
            untried.append("consecutive seeds (--set seeds=consecutive)")
        return tuple(untried)
