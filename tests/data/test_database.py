"""The file: its formats, its privacy, and transactions."""

import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from datetime import timedelta
from functools import partial

import pytest

from bot.wording import lines
from core.terms.errors import InputError
from data.database import numbered_migrations, open_database
from data.letters import Message
from data.pruning import prune
from data.store import Store
from data.transaction import SavepointNeeded
from tests.harness.network import START, ZONE, add_network, local, telegram


def one_more_migration(script):
    return numbered_migrations() | {"999_next": script}


def test_the_database_is_private_and_uses_wal_and_foreign_keys(store):
    add_network(store)
    assert {file.stat().st_mode & 0o777 for file in store.path.parent.glob("*.db*")} == {0o600}
    assert store.db.journal_mode == "wal"
    with pytest.raises(sqlite3.IntegrityError):
        store.checks.request([999])


def test_a_database_from_a_newer_release_is_refused_untouched(tmp_path):
    path = tmp_path / "newer.db"
    open_database(path, one_more_migration("CREATE TABLE later (id);")).close()
    before = path.read_bytes()
    with pytest.raises(InputError, match="newer release"):
        Store(path, ZONE)
    assert path.read_bytes() == before


def test_another_programs_file_is_refused_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE recipes (name)")
    (tmp_path / "notes.txt").write_text("not a database, though long enough to look like one " * 9)
    for name, cause in (("other.db", "another program"), ("notes.txt", "not a Depotbot database")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match=cause):
            Store(tmp_path / name, ZONE)
        assert (tmp_path / name).read_bytes() == before


def test_a_migration_leaves_a_copy_that_the_older_release_opens(store):
    add_network(store)
    open_database(store.path, one_more_migration("DELETE FROM grants;")).close()
    with Store(store.path.with_name("depotbot.db.before-999_next"), ZONE) as copy:
        assert len(copy.people.everyone()) == 7


def test_a_failed_migration_changes_nothing(store):
    add_network(store)
    with pytest.raises(sqlite3.OperationalError):
        open_database(store.path, one_more_migration("DELETE FROM grants; DROP TABLE missing;"))
    with Store(store.path, ZONE) as again:
        assert len(again.people.everyone()) == 7


@pytest.mark.parametrize(
    "change",
    [
        "DELETE FROM entries",
        "UPDATE entries SET quantity = '1'",
        "REPLACE INTO entries SELECT * FROM entries",
    ],
)
def test_the_ledger_cannot_be_rewritten(store, change):
    add_network(store)
    report = store.entries.open_report(local(START), "simulated")
    store.entries.add_in_bulk(report, [(1, "count", "400", 0)])
    with Store(store.path, ZONE) as again, pytest.raises(sqlite3.IntegrityError, match="append"):
        again.sql.execute(change)


def test_serving_a_database_that_is_up_to_date_loads_no_heavy_library(store):
    program = (
        "import sys, pathlib, bot.cli.serve, data.store\n"
        "data.store.Store(pathlib.Path(sys.argv[1]), None).close()\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program, store.path], text=True).split()
    assert "bot.service.serve" in loaded
    assert not {"pandas", "scipy", "matplotlib", "openpyxl"}.intersection(loaded)


def test_an_inner_transaction_rolls_back_only_its_own_part(store):
    def fail_inside():
        with store.transaction():
            store.facts.set("inner", "1")
            raise KeyError

    with store.transaction():
        store.facts.set("outer", "1")
        with pytest.raises(KeyError):
            fail_inside()
    assert (store.facts.get("outer"), store.facts.get("inner")) == ("1", None)


def fail_in_a_part(store, writes):
    store.facts.set("before", "1")
    with suppress(Exception), store.transaction():
        if writes:
            store.facts.set("inner", "1")
        raise KeyError


def test_a_part_without_a_savepoint_fails_by_itself_if_it_has_not_written(store):
    with store.transaction():
        store.without_savepoints(lambda: fail_in_a_part(store, writes=False))
    assert store.facts.get("before") == "1"


def test_a_part_without_a_savepoint_takes_all_with_it_once_it_has_written(store):
    change = partial(fail_in_a_part, store, writes=True)
    with pytest.raises(SavepointNeeded), store.transaction():
        store.without_savepoints(change)
    assert (store.facts.get("before"), store.facts.get("inner")) == (None, None)
    with store.transaction():
        change()
    assert (store.facts.get("before"), store.facts.get("inner")) == ("1", None)


def test_a_full_disk_is_a_storage_fault_without_savepoints_too(store):
    def fill():
        with store.transaction():
            store.facts.set("small", "1")
            store.facts.set("large", "1" * 10**6)

    store.sql.execute("PRAGMA max_page_count = 1")  # it keeps the pages that it has
    with pytest.raises(sqlite3.OperationalError, match="full"), store.transaction():
        store.without_savepoints(fill)
    assert store.facts.get("small") is None


def test_pruning_keeps_what_is_unsent_and_the_marks_that_still_matter(store):
    then = local(START)
    for text in ("sent", "waiting"):
        store.outbox.add(telegram(1), None, Message(lines(text)), then)
    store.outbox.mark_sent(store.outbox.pending_in(telegram(1))[0], 5)
    for mark in ("update 1", "summaries 2027-01-11"):
        store.marks.claim(mark, then)
    prune(store.sql, then + timedelta(days=8))
    assert store.db["outbox"].count == len(store.outbox.pending_in(telegram(1))) == 1
    assert [row["mark"] for row in store.db["marks"].rows] == ["summaries 2027-01-11"]
