"""Numbers that say where they came from."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, Self

from sismo.model.units import NUMBER, Amount, Unit, UnitSystem
from sismo.text import Text

if TYPE_CHECKING:
    from sismo.rules.formulas import Formula

Origin = Literal["typed", "table", "computed", "overridden"]
# How well a figure is confirmed: in the regulation's own text, in independent sources, or from memory alone.
Confirmation = Literal["text", "2 sources", "1 source", "recalled"]


def is_confirmed(confirmed: Confirmation) -> bool:
    return confirmed in ("text", "2 sources")


class Value(float):
    """A float, in SI, that the report can explain. Arithmetic on it gives a plain float.

    `inputs` are the values that it rests on; an unconfirmed one among them marks every finding that shows this one.
    """

    def __new__(cls, value: float, *_details: object, **_more: object) -> Self:
        return float.__new__(cls, value)

    def __init__(
        self,
        value: float,
        symbol: str,
        unit: Unit = NUMBER,
        *,
        about: Text | str = "",
        origin: Origin = "computed",
        clause: str = "",
        confirmed: Confirmation = "text",
        inputs: Iterable[float] = (),
    ) -> None:
        self.symbol, self.unit, self.about = symbol, unit, about
        self.origin, self.clause, self.confirmed = origin, clause, confirmed
        self.inputs, self._digits = tuple(inputs), ""
        # Set by whatever made it: the name under which `overrides` can replace it, or its formula.
        self.key: str | None = None
        self.formula: Formula[...] | None = None
        self._workings: dict[UnitSystem, str] = {}

    @property
    def identity(self) -> tuple[str, str, str | None]:
        """What two values share if they are one, whatever the rounding."""
        self._digits = self._digits or f"{self:.9g}"
        return self.symbol, self._digits, self.key

    @property
    def unconfirmed(self) -> bool:
        return not is_confirmed(self.confirmed)

    def render(self, lang: str = "en", units: UnitSystem | None = None) -> str:
        return Amount(float(self), self.unit).render(lang, units)

    def working(self, units: UnitSystem) -> str:
        """`symbol = expression = expression in numbers = result`, as far as there is any."""
        if units not in self._workings:
            middle = self.formula.show(self.inputs, units) if self.formula else ()
            self._workings[units] = " = ".join(dict.fromkeys([self.symbol, *middle, self.render(units=units)]))
        return self._workings[units]


def traced(values: Iterable[object]) -> list[Value]:
    """These values and all that they rest on, each once and after its own inputs."""
    met: dict[int, Value] = {}
    _walk(values, met)
    return list({value.identity: value for value in met.values()}.values())


def _walk(items: Iterable[object], met: dict[int, Value]) -> None:
    for item in items:
        if isinstance(item, Value) and id(item) not in met:
            if item.inputs:
                _walk(item.inputs, met)
            met[id(item)] = item
