"""The kinds of value that a building file holds, as pydantic types. Plugins build their parameters from them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Annotated, Any, Generic, Literal, TypeVar, get_args

from pydantic import (
    AliasChoices,
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from sismo.errors import InputError, Invalid, Problem, suggestion
from sismo.frozen import frozen
from sismo.model import units
from sismo.model.units import Amount, Unit, UnitSystem
from sismo.text import _

Direction = Literal["x", "y"]
DIRECTIONS: tuple[Direction, Direction] = ("x", "y")
T = TypeVar("T")
R = TypeVar("R", "Record", "type[Record]")

# Far outside any building, and far inside what the arithmetic can carry.
_LARGEST, _SMALLEST = 1e18, 1e-12
_LONGEST, _SHORTEST = 1e8, 1e-3

_units: ContextVar[UnitSystem] = ContextVar("units", default=units.SI)


def across(direction: Direction) -> Direction:
    return "y" if direction == "x" else "x"


def axis(direction: Direction) -> int:
    return DIRECTIONS.index(direction)


@contextmanager
def reading_in(system: UnitSystem) -> Iterator[None]:
    """Bare numbers validated inside this block are in the given units."""
    token = _units.set(system)
    try:
        yield
    finally:
        _units.reset(token)


@frozen
class Quantity:
    """Marks a float that is typed in the file's units or with its own, and held in SI."""

    unit: Unit = units.NUMBER
    sign: Literal["positive", "not negative", "any"] = "positive"
    most: float | None = None
    # A second kind that the value may have if its unit says so; the field then holds an `Amount`.
    alternative: Unit | None = None

    def read(self, raw: object) -> Amount:
        accepted = (self.unit,) if self.alternative is None else (self.unit, self.alternative)
        amount = raw if isinstance(raw, Amount) else units.read_amount(raw, accepted, _units.get())
        if self.most is None and _SHORTEST <= amount.value <= _LONGEST:
            return amount
        shown = str(raw)[:40]
        if self.sign == "positive" and amount.value <= 0:
            raise Invalid(_("{value} is not positive.", value=shown), _("Give a value above zero."))
        if self.sign == "not negative" and amount.value < 0:
            raise Invalid(_("{value} is negative.", value=shown), _("Give zero or more."))
        if self.most is not None and amount.value > self.most:
            raise Invalid(_("{value} is too large.", value=shown), _("Give at most {most}.", most=self.most))
        largest, smallest = (_LONGEST, _SHORTEST) if self.unit == units.LENGTH else (_LARGEST, _SMALLEST)
        if abs(amount.value) > largest or (self.sign == "positive" and amount.value < smallest):
            raise Invalid(_("{value} is out of all range.", value=shown), _("Check the number and its unit."))
        return amount

    def _validate(self, raw: object) -> Amount | float:
        amount = self.read(raw)
        return amount if self.alternative else amount.value

    def _dump(self, held: Amount | float) -> float | str:
        # With its SI unit, a dumped value reads back the same under any `units`.
        value, unit = (held.value, held.unit) if isinstance(held, Amount) else (held, self.unit)
        return f"{value!r} {units.SI.label(unit)}" if unit.force or unit.length else value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        dump = core_schema.plain_serializer_function_ser_schema(self._dump)
        return core_schema.no_info_plain_validator_function(self._validate, serialization=dump)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        bounds = {"positive": {"exclusiveMinimum": 0}, "not negative": {"minimum": 0}, "any": {}}[self.sign]
        most = {} if self.most is None else {"maximum": self.most}
        return {"type": ["number", "string"], **bounds, **most}


class Choice:
    """Marks a `Literal` of strings that is read whatever its letter case, and from a number as well."""

    def __init__(self, **synonyms: str) -> None:
        self.synonyms = synonyms

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        options = get_args(source)
        by_fold = {option.casefold(): option for option in options} | self.synonyms

        def choose(raw: object) -> str:
            if (found := by_fold.get(str(raw).strip().casefold())) is None:
                shown = "" if raw is None else str(raw)[:40]
                remedy = _("Use one of: {names}.", names=options)
                raise Invalid(_("'{value}' is not an option here.", value=shown), remedy)
            return str(found)

        return core_schema.no_info_before_validator_function(choose, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        inner = handler(schema)
        options = inner.get("enum") or [inner["const"]]
        return {"enum": [*options, *self.synonyms, *(int(option) for option in options if option.isdigit())]}


def read_name(raw: object) -> str:
    if isinstance(raw, bool) or not isinstance(raw, (str, int, float)) or not (name := str(raw).strip()):
        raise Invalid(_("This must be text, and not empty."), _("Write a name or a sentence, in quotes if need be."))
    return name


def find_name(raw: object, known: Mapping[str, object] | list[str], cause: str) -> str:
    """The known name that `raw` means: itself, or the only one that differs from it in letter case alone."""
    name = read_name(raw)
    matches = [name] if name in known else [other for other in known if other.casefold() == name.casefold()]
    if len(matches) != 1:
        raise Invalid(_("'{name}' is not among the {key}.", name=name, key=cause), suggestion(name, known))
    return matches[0]


class _Named:
    """A `BeforeValidator` would have its signature inspected for each of the many fields that hold a name."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(read_name, core_schema.str_schema())

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": ["string", "number"]}


Name = Annotated[str, _Named()]
PositiveNumber = Annotated[float, Quantity()]
PositiveLength = Annotated[float, Quantity(units.LENGTH)]
Coordinate = Annotated[float, Quantity(units.LENGTH, "any")]


@frozen
class UnknownKey:
    """Stands in for the value of a key that its record lacks, to carry the known keys to the message."""

    known: tuple[str, ...]


class Record(BaseModel):
    """A mapping in the file. Unknown keys are errors; letter case is not."""

    # Deferred, since building every record's own validator would double the time to start.
    model_config = ConfigDict(
        extra="forbid", frozen=True, serialize_by_alias=True, allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _read_keys(cls, raw: Any) -> Any:
        raw = cls._expand(raw)
        if not isinstance(raw, (dict, Mapping)):
            return raw
        keys = _keys(cls)
        folded: dict[str, Any] = {}
        for key, value in raw.items():
            name = keys.get(str(key).strip().casefold())
            if name in folded:
                raise Invalid(_("The key '{key}' appears twice.", key=key), _("Keep one of them."), key=str(key))
            folded[name or str(key)] = value if name else UnknownKey(tuple(dict.fromkeys(keys.values())))
        return folded

    @classmethod
    def _expand(cls, raw: Any) -> Any:
        """The mapping that a shorthand stands for."""
        return raw

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        """Within another record it keeps its own validator, which is built only if a file has such a record."""
        if handler.field_name is None:
            return handler(source)
        dump = core_schema.wrap_serializer_function_ser_schema(_dumped, schema=core_schema.any_schema())
        name = f"{cls.__module__}.{cls.__name__.partition('[')[0]}:{id(cls)}"  # Under the JSON Schema's `$defs`.
        return core_schema.no_info_plain_validator_function(cls.model_validate, ref=name, serialization=dump)

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        if schema["type"] == "function-plain":
            schema = core_schema.definitions_schema(_with_schema(cls).__pydantic_core_schema__, [])
        return handler(schema)


def _with_schema(record: R) -> R:
    record.model_rebuild()
    return record


def _dumped(record: Record, dump: Callable[[Record], object]) -> object:
    return dump(_with_schema(record))


@cache
def _keys(record: type[Record]) -> dict[str, str]:
    keys: dict[str, str] = {}
    for name, info in record.model_fields.items():
        aliases = info.validation_alias.choices if isinstance(info.validation_alias, AliasChoices) else []
        keys |= {str(spelling).casefold(): info.alias or name for spelling in (info.alias or name, *aliases)}
    return keys


class ByDirection(Record, Generic[T]):
    """One value for both directions, or `{x: ..., y: ...}`."""

    x: T
    y: T

    @classmethod
    def _expand(cls, raw: Any) -> Any:
        if isinstance(raw, ByDirection):
            return raw
        return raw if isinstance(raw, Mapping) else {"x": raw, "y": raw}

    def __getitem__(self, direction: Direction) -> T:
        return self.x if direction == "x" else self.y

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        both = handler.resolve_ref_schema(super().__get_pydantic_json_schema__(schema, handler))
        if "properties" in both:
            one = {"anyOf": [both["properties"]["x"], dict(both)]}
            both.clear()
            both.update(one)
        return both


def read_option(quantity: Quantity, raw: object, option: str) -> float:
    """An amount given outside the building file, as a command's option or a function's argument."""
    try:
        return quantity.read(raw).value
    except Invalid as fault:
        raise InputError([Problem(fault.cause, fault.remedy, (option,))]) from None
