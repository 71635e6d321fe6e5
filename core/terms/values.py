"""For the records that are made anew for each message or stock point."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def value(cls: type[T]) -> type[T]:
    """A dataclass that mypy holds frozen. One that Python holds so takes thrice as long to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)
