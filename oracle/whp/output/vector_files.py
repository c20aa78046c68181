"""Known-answer files: each example is run on the reference, and its draws are recorded."""

import json
import re
from collections.abc import Sequence
from fractions import Fraction
from hashlib import shake_256
from importlib.resources import files
from random import Random
from typing import Any, NoReturn

from whp.claims.vectors import Example, VectorSet, vector_sets_by_algorithm

VERSION = 1
SCHEMA_FILE = "schema.json"
_EXACT_IN_A_DOUBLE = range(1 - 2**53, 2**53)
_TOLERANCE = 1e-12
_LINE = 80


class Recorder(Random):
    """Draws from a hash of `label` and a counter, which no version of Python can change."""

    def __init__(self, label: str, first: Sequence[float] = ()) -> None:
        super().__init__(0)
        self.label = label
        self.first = first
        self.draws: list[dict[str, Any]] = []

    def _below(self, bound: int) -> int:
        message = f"{self.label}/{len(self.draws)}".encode()
        return int.from_bytes(shake_256(message).digest(bound.bit_length() // 8 + 16)) % bound

    def _scripted_or(self, value: float) -> Any:
        return self.first[len(self.draws)] if len(self.draws) < len(self.first) else value

    def randint(self, a: int, b: int) -> int:
        value: int = self._scripted_or(a + self._below(b - a + 1))
        if not (isinstance(value, int) and a <= value <= b):
            raise ValueError(f"{self.label}: the draw {value} is not an integer from {a} to {b}")
        form = int if a in _EXACT_IN_A_DOUBLE and b in _EXACT_IN_A_DOUBLE else str
        self.draws.append({"min": form(a), "max": form(b), "value": form(value)})
        return value

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        if step != 1:
            raise ValueError(f"{self.label}: a draw with step {step} cannot be recorded")
        return self.randint(0, start - 1) if stop is None else self.randint(start, stop - 1)

    def random(self) -> float:
        """An odd multiple of 2^-16: exact in a double, and clear of every simple fraction."""
        value = float(self._scripted_or((2 * self._below(2**15) + 1) / 2**16))
        if not 0 <= value < 1:
            raise ValueError(f"{self.label}: the draw {value} is not in [0, 1)")
        self.draws.append({"real": value})
        return value

    def getrandbits(self, k: int) -> NoReturn:
        raise ValueError(f"{self.label}: only randrange, randint and random can be recorded")


def encode(value: Any) -> Any:
    """Plain JSON, with a string for each number that a double would round."""
    match value:
        case dict():
            return {name: encode(part) for name, part in value.items()}
        case list() | tuple():
            return [encode(part) for part in value]
        case Fraction():
            return f"{value.numerator}/{value.denominator}"
        case int() if value not in _EXACT_IN_A_DOUBLE:
            return str(value)
        case str() if re.fullmatch(r"-?[0-9]+(/[0-9]+)?", value):
            raise ValueError(f"the text {value!r} would be read back as a number")
    return value


def _has_float(value: Any) -> bool:
    if isinstance(value, dict):
        return _has_float(list(value.values()))
    return any(map(_has_float, value)) if isinstance(value, list) else isinstance(value, float)


def _case(variant: VectorSet, example: Example) -> dict[str, Any]:
    rng = Recorder(f"{variant.reference.__name__}/{example.catches}", example.first_draws)
    output = encode(variant.run(example.input, rng))
    return {
        "catches": example.catches,
        "input": encode(example.input),
        "draws": rng.draws,
        "output": output,
    }


def _group(variant: VectorSet) -> dict[str, Any]:
    cases = [_case(variant, example) for example in variant.examples]
    return {
        "name": variant.reference.__name__,
        "output": variant.output,
        "tolerance": _TOLERANCE if _has_float([case["output"] for case in cases]) else 0,
        "cases": cases,
    }


def _document(algorithm: str, variants: Sequence[VectorSet]) -> dict[str, Any]:
    package, topic, module = variants[0].reference.__module__.split(".")
    return {
        "$schema": SCHEMA_FILE,
        "version": VERSION,
        "algorithm": algorithm,
        "code": f"reference/{package}/{topic}/{module}.py",
        "proof": f"proofs/{topic}/{algorithm}.md",
        "variants": [_group(variant) for variant in variants],
    }


def _layout(value: Any, indent: str = "") -> str:
    """JSON in which a draw, an operation or a list of scalars stays on one line."""
    flat, inner = json.dumps(value, allow_nan=False), indent + " "
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if len(flat) <= _LINE or not any(isinstance(part, dict | list) for part in parts):
        return flat
    if isinstance(value, dict):
        lines = [f"{json.dumps(name)}: {_layout(part, inner)}" for name, part in value.items()]
    else:
        lines = [_layout(part, inner) for part in value]
    body = ",\n".join(inner + line for line in lines)
    return f"{flat[0]}\n{body}\n{indent}{flat[-1]}"


def vector_files() -> dict[str, str]:
    """The text of each file by its name, the schema's included."""
    texts = {SCHEMA_FILE: (files("whp") / "schemas" / "vectors.json").read_text(encoding="utf-8")}
    for algorithm, variants in vector_sets_by_algorithm().items():
        texts[f"{algorithm}.json"] = _layout(_document(algorithm, variants)) + "\n"
    return texts
