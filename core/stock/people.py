"""Who may see and change what."""

from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from core.stock.addresses import Address
from core.stock.stock_point import StockPoint
from core.terms.values import value


class Role(StrEnum):
    OPERATOR = "operator"
    SUPERVISOR = "supervisor"
    SUPPLIER = "supplier"
    ADMIN = "admin"


class ScopeKind(StrEnum):
    SITE = "site"
    REGION = "region"
    SUPPLIER = "supplier"
    EVERYTHING = "everything"

    def name_of(self, point: StockPoint) -> str:
        """The scope of this kind that the stock point lies in."""
        names = {"site": point.site.name, "region": point.site.region, "supplier": point.supplier}
        return names.get(self, "")

    def id_of(self, point: StockPoint) -> int:
        ids = {"site": point.site.id, "region": point.site.region_id, "supplier": point.supplier_id}
        return ids.get(self, 0)


Roles = frozenset[Role]
ADMINS: Roles = frozenset({Role.ADMIN})
SUPERVISORS: Roles = ADMINS | {Role.SUPERVISOR}
REPORTERS: Roles = SUPERVISORS | {Role.OPERATOR}
SUPPLIERS: Roles = frozenset({Role.SUPPLIER})
ANYONE: Roles = frozenset(Role)


@value
class Grant:
    """A role for a site, region or supplier itself, whatever that is called."""

    role: Role
    kind: ScopeKind = ScopeKind.EVERYTHING
    scope_id: int = 0
    scope: str = field(default="", compare=False)  # its name

    def covers(self, point: StockPoint) -> bool:
        return self.kind.id_of(point) == self.scope_id


ADMIN_GRANT = Grant(Role.ADMIN)


@dataclass(frozen=True, slots=True)
class Channel:
    """What the rest of the bot needs to know of a way to reach people."""

    name: str
    rank: int = 0
    """Of a person's addresses, that on the lowest is written to."""
    roles: Roles = ANYONE
    """Those whom it brings unasked messages."""
    has_buttons: bool = True
    copies_orders: bool = False
    """A supplier gets orders there too, whatever else reaches them."""


@value
class Contact:
    address: Address
    channel: Channel | None  # None while it is not set up
    works: bool = True


@value
class Person:
    """A stranger has no grants."""

    id: int
    name: str
    grants: tuple[Grant, ...] = ()
    language: str = "en"
    has_own_language: bool = False  # else it is the installation's
    contacts: tuple[Contact, ...] = ()
    away_until: date | None = None

    @property
    def route(self) -> Contact | None:
        """Where unasked messages go."""
        usable = [
            (contact.channel.rank, n)
            for n, contact in enumerate(self.contacts)
            if contact.works and contact.channel and self.is_among(contact.channel.roles)
        ]
        return self.contacts[min(usable)[1]] if usable else None

    @property
    def address(self) -> Address:
        """That of their route or, with none, one that is worth a try."""
        return (self.route or min(self.contacts, key=lambda c: c.channel is None)).address

    @property
    def reachable(self) -> bool:
        return self.route is not None

    @property
    def ways_for_orders(self) -> list[Address]:
        route = self.route
        copies = (c for c in self.contacts if c.works and c.channel and c.channel.copies_orders)
        return list(dict.fromkeys(contact.address for contact in (route, *copies) if contact))

    @property
    def has_buttons(self) -> bool:
        route = self.route
        return bool(route and route.channel and route.channel.has_buttons)

    def is_away(self, day: date) -> bool:
        return self.away_until is not None and day <= self.away_until

    def address_on(self, channel: str) -> Address | None:
        return next((c.address for c in self.contacts if c.address.channel == channel), None)

    def in_role(self, role: Role) -> "Person":
        """With only those ways to reach them that carry that role's messages."""
        if all(
            contact.channel is None or role in contact.channel.roles for contact in self.contacts
        ):
            return self
        contacts = (
            c if c.channel and role in c.channel.roles else replace(c, channel=None)
            for c in self.contacts
        )
        return replace(self, contacts=tuple(contacts))

    def as_operator(self) -> "Person":
        """With no more than an operator's rights, wherever they have at least those."""
        grants = (replace(grant, role=Role.OPERATOR) for grant in self.grants_as(REPORTERS))
        return replace(self, grants=tuple(dict.fromkeys(grants)))

    def grants_as(self, roles: Roles) -> list[Grant]:
        return [grant for grant in self.grants if grant.role in roles]

    def is_among(self, roles: Roles, point: StockPoint | None = None) -> bool:
        """Whether they have one of the roles: for that stock point, or else anywhere."""
        for grant in self.grants:
            if grant.role in roles and (point is None or grant.covers(point)):
                return True
        return False
