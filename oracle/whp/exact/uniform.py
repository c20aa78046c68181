"""An ideal uniform real that stays undecided, and branches only when it is compared or floored."""

import math
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, NoReturn, Protocol


class Tree(Protocol):
    real_mass: Fraction

    def branch(self, n: int, equally_likely: bool = True) -> int: ...
    def refuse(self, reason: str) -> NoReturn: ...


class Uniform:
    """The value `slope * u + offset`, where the draw u is known so far to lie in `span`.

    Values derived from one draw share the list `span`, so what is learnt of one is known of all.
    """

    __slots__ = ("offset", "slope", "span", "tree")

    def __init__(self, tree: Tree, span: list[Fraction], slope: Fraction, offset: Fraction) -> None:
        self.tree, self.span, self.slope, self.offset = tree, span, slope, offset

    @classmethod
    def fresh(cls, tree: Tree) -> "Uniform":
        return cls(tree, [Fraction(0), Fraction(1)], Fraction(1), Fraction(0))

    def _constant(self, other: object) -> Fraction:
        if isinstance(other, Uniform):
            self.tree.refuse("it combines or compares two results of random()")
        if isinstance(other, Integral):
            return Fraction(int(other))
        if isinstance(other, Rational):
            return Fraction(other)
        if not isinstance(other, Real) or not math.isfinite(other):
            self.tree.refuse(f"it combines random() with {other!r:.40}")
        return Fraction(float(other))

    def _affine(self, factor: Fraction | int, shift: Fraction | int = 0) -> Any:
        if factor == 0:
            return shift
        return Uniform(self.tree, self.span, self.slope * factor, self.offset * factor + shift)

    def _ends(self) -> list[Fraction]:
        return sorted(self.slope * end + self.offset for end in self.span)

    def _narrow(self, low: Fraction, high: Fraction) -> None:
        """Learn that the value lies between low and high."""
        width = self.span[1] - self.span[0]
        self.span[:] = sorted((end - self.offset) / self.slope for end in (low, high))
        self.tree.real_mass *= (self.span[1] - self.span[0]) / width

    def __lt__(self, other: object) -> bool:
        if isinstance(other, float) and math.isinf(other):
            return other > 0
        cut, (low, high) = self._constant(other), self._ends()
        if not low < cut < high:
            return cut >= high
        below = self.tree.branch(2, equally_likely=False) == 0
        self._narrow(*((low, cut) if below else (cut, high)))
        return below

    def __gt__(self, other: object) -> bool:
        return not self < other

    __le__, __ge__ = __lt__, __gt__  # a tie has probability zero

    def __eq__(self, other: object) -> bool:
        self._constant(other)
        return False

    def __floor__(self) -> int:
        low, high = self._ends()
        first = math.floor(low)
        whole = first + self.tree.branch(math.ceil(high) - first, equally_likely=False)
        self._narrow(max(low, Fraction(whole)), min(high, Fraction(whole + 1)))
        return whole

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __int__(self) -> int:
        whole = math.floor(self)
        return whole + (whole < 0)

    __trunc__ = __int__

    def __round__(self, digits: int | None = None) -> int:
        if digits is not None:
            self._opaque()
        halfway: Uniform = self + Fraction(1, 2)
        return math.floor(halfway)

    def __floordiv__(self, other: object) -> float:
        return float(math.floor(self / other))

    def __add__(self, other: object) -> Any:
        return self._affine(1, self._constant(other))

    def __sub__(self, other: object) -> Any:
        return self._affine(1, -self._constant(other))

    def __rsub__(self, other: object) -> Any:
        return self._affine(-1, self._constant(other))

    def __mul__(self, other: object) -> Any:
        return self._affine(self._constant(other))

    def __truediv__(self, other: object) -> Any:
        return self._affine(1 / self._constant(other))

    def __neg__(self) -> Any:
        return self._affine(-1)

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    __radd__, __rmul__ = __add__, __mul__

    def _opaque(self, *args: object, **kwargs: object) -> NoReturn:
        self.tree.refuse(
            "it needs the value of random(), as a logarithm, a power or a returned real does; "
            "only scaling, shifting, comparing with a constant and rounding can be enumerated"
        )

    __float__ = __pow__ = __rpow__ = __rtruediv__ = __mod__ = __rmod__ = __divmod__ = _opaque
    __hash__ = __str__ = __repr__ = __format__ = __reduce_ex__ = __getattr__ = _opaque
