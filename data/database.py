"""Opens the database file and brings it up to this release's format."""

import os
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from importlib.resources import files
from pathlib import Path

from core.terms.errors import InputError
from core.terms.names import name_key

_MIGRATION_SET = "depotbot"
_OLDEST_SQLITE = (3, 35)  # for RETURNING and DROP COLUMN
_OWNER_ONLY = 0o600
_WAIT_FOR_LOCK_S = 60


def numbered_migrations() -> dict[str, str]:
    """The scripts of `data/migrations` by name, in order. A released one never changes."""
    found = sorted(files("data").joinpath("migrations").iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".sql"): file.read_text(encoding="utf-8") for file in found}


def _require_sqlite() -> None:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        needed = ".".join(map(str, _OLDEST_SQLITE))
        raise InputError(
            f"This Python has SQLite {sqlite3.sqlite_version}. Depotbot needs {needed} or newer."
        )


def open_database(path: Path, migrations: Mapping[str, str] | None = None) -> sqlite3.Connection:
    """Creates the file on first use. One from a newer release is refused untouched."""
    _require_sqlite()
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        _create_private(path)
        connection = sqlite3.connect(path, timeout=_WAIT_FOR_LOCK_S, isolation_level=None)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"Cannot open the database {path}: {error}. Check DEPOTBOT_DB.") from error
    try:
        _migrate(connection, path, migrations or numbered_migrations())
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA recursive_triggers = ON")  # else a REPLACE could delete entries
        connection.execute("PRAGMA synchronous = FULL")  # a confirmed reading outlasts a power cut
        connection.execute("PRAGMA temp_store = MEMORY")  # each message has its savepoints
    except BaseException as error:
        connection.close()
        if type(error) is sqlite3.DatabaseError:
            raise InputError(
                f"{path} is damaged or not a Depotbot database ({error}). "
                "Check DEPOTBOT_DB, or restore a backup."
            ) from error
        raise
    return connection


def copy_database(source: sqlite3.Connection, target: Path) -> None:
    """A consistent copy, also while others write. The target appears only once it is whole."""
    unfinished = target.with_name(f"{target.name}.part")
    unfinished.unlink(missing_ok=True)
    try:
        _create_private(unfinished)
        with closing(sqlite3.connect(unfinished)) as copy:
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, with nothing beside it
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def _create_private(path: Path) -> None:
    # Closing a descriptor drops the process's locks on that file, so an existing one is left shut.
    if not path.exists():
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, _OWNER_ONLY))


def _migrate(connection: sqlite3.Connection, path: Path, scripts: Mapping[str, str]) -> None:
    applied, known = _applied(connection, path), set(scripts)
    if applied - known:
        raise InputError(
            f"{path} was written by a newer release of Depotbot and has been left untouched. "
            "Upgrade Depotbot, or restore the copy made before that upgrade."
        )
    connection.execute("PRAGMA journal_mode = WAL")
    if applied == known:
        return
    if applied:
        copy_database(connection, path.with_name(f"{path.name}.before-{min(known - applied)}"))
    _apply(connection, scripts)


def _applied(connection: sqlite3.Connection, path: Path) -> set[str]:
    """The migrations that it has had, from the table in which sqlite-utils lists them."""
    query = "SELECT name FROM sqlite_master WHERE type = 'table'"
    tables, applied = {name for (name,) in connection.execute(query)}, set[str]()
    if "_sqlite_migrations" in tables:
        query = "SELECT name FROM _sqlite_migrations WHERE migration_set = ?"
        applied = {name for (name,) in connection.execute(query, (_MIGRATION_SET,))}
    if tables and not applied:
        raise InputError(f"{path} belongs to another program. Point DEPOTBOT_DB at another file.")
    return applied


def _apply(connection: sqlite3.Connection, scripts: Mapping[str, str]) -> None:
    from sqlite_utils import Database, Migrations  # it imports pandas, which takes 40 MB

    db, migrations = Database(connection, execute_plugins=False), Migrations(_MIGRATION_SET)
    for name, script in scripts.items():
        migrations(name=name)(partial(Database.executescript, sql=script))  # type: ignore[type-var]
    connection.create_function("name_key", 1, name_key)
    connection.execute("BEGIN IMMEDIATE")  # all steps or none, and one process at a time
    migrations.apply(db)
    db.commit()
