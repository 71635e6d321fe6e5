"""How values are kept in columns."""

import sqlite3
from datetime import UTC, datetime
from types import NoneType

from core.stock.addresses import Address

# Without these, sqlite3 first asks each such parameter twice in vain to adapt itself.
sqlite3.register_adapter(Address, str)
sqlite3.register_adapter(bool, int)
sqlite3.register_adapter(NoneType, lambda none: none)


def seconds(moment: datetime) -> int:
    return int(moment.timestamp())


def moment_of(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
