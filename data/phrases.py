"""Phrases as JSON, for those that wait in the database."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Integral
from typing import Any

from core.terms.phrases import Phrase
from core.terms.reasons import Month, Reason

_READERS: dict[str, Callable[[Any], object]] = {
    "say": lambda stored: Phrase(stored[0], _loaded_values(stored[1])),
    "because": lambda stored: Reason(stored[0], _loaded_values(stored[1])),
    "decimal": Decimal,
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "month": Month,
}


def dumped(value: object) -> Any:
    """What JSON has no type for becomes an object with one key, which names the type."""
    if isinstance(value, (Phrase, Reason)):
        values = {**value.values}
        for name, item in values.items():
            if type(item) is not str:  # as most are
                values[name] = dumped(item)
        return {"say" if isinstance(value, Phrase) else "because": [value.key, values]}
    if isinstance(value, (list, tuple)):
        return list(map(dumped, value))
    match value:
        case Decimal():
            return {"decimal": str(value)}
        case None | str() | int() | float():
            return value
        case date() | time():
            return {type(value).__name__.lower(): value.isoformat()}
        case Month():
            return {"month": value.number}
    return int(value) if isinstance(value, Integral) else str(value)


def loaded(stored: Any) -> Any:
    if isinstance(stored, dict):
        [(kind, content)] = stored.items()
        return _READERS[kind](content)
    return [loaded(item) for item in stored] if isinstance(stored, list) else stored


def _loaded_values(stored: Mapping[str, Any]) -> dict[str, object]:
    return {name: loaded(item) for name, item in stored.items()}
