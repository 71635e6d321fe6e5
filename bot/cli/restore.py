"""`depotbot restore`."""

from datetime import datetime
from pathlib import Path

import click

from bot.service.lock import sole_use
from bot.settings import Settings
from data.restore import restore


@click.command("restore")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Replace the database with the backup in FILE.

    Stop the bot first. The backup is checked, and the database that it replaces is kept beside it.
    """
    settings = Settings.load()
    database = settings.database
    kept = Path(f"{database}.replaced-{datetime.now(settings.zone):%Y-%m-%d-%H%M%S.%f}")
    with sole_use(database):
        restore(file, database, kept)
    click.echo(f"Restored {database} from {file}.")
    if kept.exists():
        click.echo(f"What it replaced is in {kept}.")
    click.echo("Readings and orders made since the backup must be sent again.")
