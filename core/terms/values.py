"""For the records that are made anew for each message or stock point."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def value(cls: type[T]) -> type[T]:
    """A dataclass that mypy holds frozen. One that Python holds so takes thrice as long to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)


class once(Generic[T]):  # noqa: N801
    """A `cached_property` without the lock that Python 3.11 takes for the whole class."""

    def __init__(self, work_out: Callable[[Any], T]) -> None:
        self._work_out, self._name = work_out, work_out.__name__

    def __get__(self, record: object, owner: type | None = None) -> T:
        found = record.__dict__[self._name] = self._work_out(record)
        return found
