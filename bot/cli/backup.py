"""`depotbot backup`."""

from pathlib import Path

import click

from bot.settings import Settings
from core.errors import InputError
from data.database import copy_database
from data.store import Store


@click.command("backup")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Write a consistent copy of the database to FILE.

    It is safe while the bot runs. An existing FILE is replaced once the copy is whole.
    """
    settings = Settings.load()
    database = settings.database
    if not database.exists():
        raise InputError(f"There is no database at {database}. Check DEPOTBOT_DB.")
    if str(file.resolve()) in (f"{database.resolve()}{end}" for end in ("", "-wal", "-shm")):
        raise InputError(f"{file} is the database itself. Name another file.")
    if not file.absolute().parent.is_dir():
        raise InputError(f"There is no folder {file.parent}. Make it first.")
    with Store(database, settings.zone) as store:
        copy_database(store.sql, file)
    click.echo(f"Copied {database} to {file}.")
