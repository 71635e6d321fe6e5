"""How values are kept in columns."""

import sqlite3
from datetime import UTC, datetime
from types import NoneType

from core.stock.addresses import Address

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

# Without these, sqlite3 first asks each such parameter twice in vain to adapt itself.
sqlite3.register_adapter(Address, str)
sqlite3.register_adapter(bool, int)
sqlite3.register_adapter(NoneType, lambda none: none)


def seconds(moment: datetime) -> int:
    """Whole ones since 1970. `timestamp` takes twice as long, by way of microseconds."""
    since = moment - _EPOCH
    return since.days * 86_400 + since.seconds


def moment_of(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
