"""People, their addresses and roles, and the channels that are set up to reach them."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property, lru_cache
from itertools import groupby
from operator import itemgetter
from sqlite3 import Connection
from typing import Any

from core.stock.addresses import Address
from core.stock.people import Channel, Contact, Grant, Person, Role, Roles, ScopeKind
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from data.scopes import TABLES, Scopes

DEFAULT_LANGUAGE = "(SELECT value FROM facts WHERE name = 'language')"
"""SQL for that of people without one of their own."""

SCOPE_KINDS = {
    Role.OPERATOR: (ScopeKind.SITE, ScopeKind.REGION),
    Role.SUPERVISOR: (ScopeKind.SITE, ScopeKind.REGION, ScopeKind.SUPPLIER),
    Role.SUPPLIER: (ScopeKind.SUPPLIER,),
    Role.ADMIN: (),
}
"""What a role's scope can name. Where a name is two things, the first and narrower is meant."""

_SCOPE_NAME = " ".join(
    f"WHEN '{kind}' THEN (SELECT name FROM {table} WHERE id = g.scope_id)"
    for kind, table in TABLES.items()
)
_PERSON = f"""
SELECT p.id, p.name, p.language, {DEFAULT_LANGUAGE}, p.away_until,
    role, kind, scope_id, CASE kind {_SCOPE_NAME} ELSE '' END, address, works, traits
FROM people p CROSS JOIN grants g ON g.person_id = p.id
LEFT JOIN addresses a ON a.person_id = p.id LEFT JOIN channels c ON c.name = a.channel"""
"""A row for each pair of a person's grants and addresses."""
_PERSON_AT = f"{_PERSON} WHERE p.id = (SELECT person_id FROM addresses WHERE address = ?)"
_HOLDERS = "SELECT person_id FROM grants"
_ROLES, _KINDS = {role.value: role for role in Role}, {kind.value: kind for kind in ScopeKind}


def meanings_of(role: Role, scope: str) -> list[tuple[ScopeKind, str]]:
    """With each one's key, the likeliest first. `region Geel` is not the site of that name."""
    key, kinds = name_key(scope), SCOPE_KINDS[role]
    first, _, rest = key.partition(" ")
    return [(kind, key) for kind in kinds] + [(kind, rest) for kind in kinds if kind == first]


class People:
    def __init__(self, connection: Connection, scopes: Scopes) -> None:
        self._sql, self._scopes = connection, scopes

    @cached_property
    def channels(self) -> list[Channel]:
        """As `serve` last had them. A command that knows the settings may put others here."""
        return [_channel(*row) for row in self._sql.execute("SELECT * FROM channels")]

    def find(self, person_id: int) -> Person | None:
        """None also for someone who has no role any more."""
        return next(iter(self._with_a_role("p.id = ?", person_id)), None)

    def at(self, address: Address) -> Person | None:
        rows = self._sql.execute(_PERSON_AT, (address,)).fetchall()
        return _person(rows) if rows else None

    def everyone(self) -> list[Person]:
        return self._with_a_role("1")

    def holding(self, roles: Roles) -> list[Person]:
        """Those who have one of the roles anywhere."""
        holders = f"{_HOLDERS} WHERE role IN ({', '.join('?' * len(roles))})"
        return self._with_a_role(f"p.id IN ({holders})", *roles)

    def admins(self) -> list[Person]:
        found = self._with_a_role(f"p.id IN ({_HOLDERS} WHERE kind = 'everything')")
        return [person.in_role(Role.ADMIN) for person in found]

    def serving(self, point: StockPoint, role: Role) -> list[Person]:
        """Those who have that very role for the stock point; admins are not included."""
        holders = " UNION ".join(
            f"{_HOLDERS} WHERE kind = '{kind}' AND scope_id = ?{n} AND role = ?1"
            for n, kind in enumerate(TABLES, start=2)
        )
        found = self._with_a_role(f"p.id IN ({holders})", role, *(k.id_of(point) for k in TABLES))
        return [person.in_role(role) for person in found]

    def grant_for(self, role: Role, scope: str) -> Grant | None:
        """None if that role can have no such scope."""
        if not name_key(scope):
            return Grant(role) if role is Role.ADMIN else None
        meanings = meanings_of(role, scope)
        found = next(filter(None, (self._scopes.find(*meaning) for meaning in meanings)), None)
        return found and Grant(role, *found)

    def add(self, address: Address, name: str, grant: Grant) -> Person:
        """Whoever has that address gets the grant beside their others, and takes the name."""
        self.grant(person_id := self.enrol([address], name), grant)
        return self._with_a_role("p.id = ?", person_id)[0]

    def languages(self) -> set[str]:
        """Those that somebody has of their own."""
        rows = self._sql.execute("SELECT DISTINCT language FROM people WHERE language IS NOT NULL")
        return {language for (language,) in rows}

    def enrol(self, addresses: Sequence[Address], name: str) -> int:
        """The id of the one person who from now on has those addresses, and that name."""
        owners = self._sql.execute(
            f"SELECT person_id, person_id IN ({_HOLDERS}) AS has_role FROM addresses "
            "WHERE address IN (SELECT value FROM json_each(?)) "
            "GROUP BY person_id ORDER BY has_role DESC, person_id",
            (json.dumps(addresses),),
        ).fetchall()
        [(person_id,)] = self._sql.execute(
            "INSERT INTO people (id, name) VALUES (?, ?) "
            "ON CONFLICT DO UPDATE SET name = excluded.name RETURNING id",
            (owners[0][0] if owners else None, name),
        )
        for other in (other for other, has_role in owners[1:] if has_role):
            for table in ("grants", "addresses", "reports", "questions"):
                move = f"UPDATE OR REPLACE {table} SET person_id = ? WHERE person_id = ?"
                self._sql.execute(move, (person_id, other))
        for address in addresses:
            self.set_address(person_id, address)
        return int(person_id)

    def grant(self, person_id: int, grant: Grant) -> None:
        self._sql.execute(
            "INSERT INTO grants VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
            (person_id, grant.role, grant.kind, grant.scope_id),
        )

    def revoke(self, person_id: int, grants: Sequence[Grant]) -> None:
        """Someone left without a role is a stranger again. Their entries keep their name."""
        self._sql.executemany(
            "DELETE FROM grants WHERE person_id = ? AND role = ? AND kind = ? AND scope_id = ?",
            [(person_id, grant.role, grant.kind, grant.scope_id) for grant in grants],
        )

    def set_address(self, person_id: int, address: Address) -> None:
        """In place of the one that they had on its channel."""
        known = "SELECT 1 FROM addresses WHERE address = ? AND person_id = ?"
        if not self._sql.execute(known, (address, person_id)).fetchone():
            self._sql.execute(
                "INSERT OR REPLACE INTO addresses VALUES (?, ?, ?, 1)",
                (address, address.channel, person_id),
            )

    def set_works(self, address: Address, works: bool) -> None:
        self._sql.execute("UPDATE addresses SET works = ? WHERE address = ?", (works, address))

    def set_language(self, person_id: int, language: str) -> None:
        self._sql.execute("UPDATE people SET language = ? WHERE id = ?", (language, person_id))

    def set_away(self, person_id: int, until: date | None) -> None:
        day = until and until.isoformat()
        self._sql.execute("UPDATE people SET away_until = ? WHERE id = ?", (day, person_id))

    def set_channels(self, channels: Iterable[Channel]) -> None:
        self.channels = list(channels)
        self._sql.execute("DELETE FROM channels")
        for c in self.channels:
            traits = [c.rank, sorted(c.roles), c.has_buttons, c.copies_orders]
            self._sql.execute("INSERT INTO channels VALUES (?, ?)", (c.name, json.dumps(traits)))

    def _with_a_role(self, condition: str, *parameters: object) -> list[Person]:
        rows = self._sql.execute(f"{_PERSON} WHERE {condition} ORDER BY p.id", parameters)
        return [_person(list(theirs)) for _, theirs in groupby(rows, itemgetter(0))]


def _person(rows: list[Any]) -> Person:
    person_id, name, own, default, away = rows[0][:5]
    grants, contacts = {}, {}
    for row in rows:
        grant, contact = row[5:9], row[9:]
        grants[grant] = _grant(*grant)
        if contact[0]:
            contacts[contact] = _contact(*contact)
    return Person(
        person_id,
        name,
        tuple(grants.values()),
        own or default,
        own is not None,
        tuple(contacts.values()),
        away and date.fromisoformat(away),
    )


def _grant(role: str, kind: str, scope_id: int, scope: str) -> Grant:
    return Grant(_ROLES[role], _KINDS[kind], scope_id, scope)


def _contact(stored: str, works: int, traits: str | None) -> Contact:
    address = Address(stored)
    return Contact(address, _channel(address.channel, traits) if traits else None, bool(works))


@lru_cache
def _channel(name: str, traits: str) -> Channel:
    rank, roles, *rest = json.loads(traits)
    return Channel(name, rank, frozenset(map(Role, roles)), *rest)
