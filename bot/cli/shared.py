"""What the commands have in common: the installation's store, moments, files and output."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, tzinfo
from pathlib import Path

import click

from bot.settings import Settings
from core.errors import InputError
from data.sheets.writing import Export, write_json
from data.store import Store

_YEARS = range(1971, 3000)

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT_FILE = click.Path(dir_okay=False, path_type=Path)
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


def print_json(rows: Sequence[Mapping[str, object]]) -> None:
    """All rows have the same keys."""
    columns = list(rows[0]) if rows else []
    write_json(Export("", columns, ([row[c] for c in columns] for row in rows)), sys.stdout)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place only once it is whole."""
    database = Settings.load().database.resolve()
    if str(target.resolve()) in (f"{database}{end}" for end in ("", "-wal", "-shm")):
        raise InputError(f"{target} is the database itself. Name another file.")
    if not target.absolute().parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it first.")
    if target.exists() and not target.is_file():  # such as /dev/stdout
        yield target
        return
    unfinished = target.with_name(f".part-{target.name}")
    try:
        yield unfinished
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that adds a share of the work. The bar shows only in a terminal."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(title, total=1)
        yield lambda share: progress.advance(task, share)
