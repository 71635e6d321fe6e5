"""What the commands have in common: the installation's store, moments, and JSON output."""

import json
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time, tzinfo
from decimal import Decimal

import click

from bot.settings import Settings
from core.errors import InputError
from core.quantity import json_number
from data.store import Store

_YEARS = range(1971, 3000)

json_option = click.option("--json", "as_json", is_flag=True, help="Print only JSON.")


def open_store() -> Store:
    settings = Settings.load()
    return Store(settings.database, settings.zone)


def moment(text: str | None, zone: tzinfo) -> datetime:
    """Now, or an ISO date or time in that zone. A bare date means its end."""
    if text is None:
        return datetime.now(UTC)
    try:
        at = datetime.combine(date.fromisoformat(text), time(23, 59, 59), zone)
    except ValueError:
        try:
            at = datetime.fromisoformat(text)
        except ValueError:
            at = None
    if at is None or at.year not in _YEARS:
        raise InputError(f'"{text}" is not a date or time like 2027-01-12 or 2027-01-12T07:30.')
    return (at if at.tzinfo else at.replace(tzinfo=zone)).astimezone(UTC)


def print_json(rows: Iterable[Mapping[str, object]]) -> None:
    text = json.dumps(list(rows), default=_jsonable, ensure_ascii=False, indent=2, allow_nan=False)
    click.echo(text)


def _jsonable(value: Decimal | date) -> object:
    return json_number(value) if isinstance(value, Decimal) else value.isoformat()
