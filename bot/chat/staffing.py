"""`/invite`, `/people` and `/remove`."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from bot.alerts.review import announce_unheard
from bot.chat.events import Said
from bot.chat.feature import Command, Feature
from bot.chat.lookup import bare_names, whole_number, with_english_kind
from bot.chat.turn import RefusalError, Turn
from bot.language.keywords import cuts, leading, meaning_of
from bot.wording import Phrase, as_text, lines, say, say_about, worded
from core.stock.addresses import Address, mail_address, phone_address
from core.stock.people import ADMIN_GRANT, ADMINS, SUPERVISORS, Grant, Person, Role, ScopeKind
from core.terms.names import name_key, nearest_name
from core.terms.reasons import because
from data.letters import Message
from data.people import SCOPE_KINDS
from data.store import Store

LINK_LIFE_DAYS = 3
_MOST_LISTED = 150
_ADDRESS = re.compile(r"[^\s,]+@[^\s,]+|(?<!\S)(?:\+|0)\d[\d ()./-]{6,}\d")


def invitation_link(store: Store, grant: Grant, invited_by: int | None, now: datetime) -> str:
    code = store.invitations.issue(grant, invited_by, now + timedelta(LINK_LIFE_DAYS))
    return f"https://t.me/{store.facts.get('bot_username')}?start={code}"


def describe(grant: Grant) -> Phrase:
    return say(f"people.roles.{grant.role}", scope=grant.scope)


def invite(turn: Turn[Said], words: str) -> None:
    is_admin = turn.person.is_among(ADMINS)
    before, address, name = _around_an_address(words)
    role_word, scope = leading("roles", before, turn.person.language)
    role = Role(role_word) if role_word else None
    if role and role is not Role.OPERATOR and not is_admin:
        raise RefusalError(say("people.only_operators"))
    if role is None or (role is Role.ADMIN) == bool(scope):
        raise RefusalError(say("people.admin_usage" if is_admin else "people.invite_usage"))
    grant = _grant(turn, role, scope)
    if grant is None or not (is_admin or _supervises(turn, grant)):
        near = nearest_name(scope, _scopes(turn, role))
        key = "people.near_scope" if near else "people.unknown_scope"
        raise RefusalError(say(key, typed=scope[:80], near=near))
    if address:
        _enrol(turn, address, name, grant)
        return
    link = invitation_link(turn.store, grant, turn.person.id, turn.now)
    turn.reply(
        say("people.link", role=describe(grant), link=link, days=LINK_LIFE_DAYS), private=True
    )


def people(turn: Turn[Said], words: str) -> None:
    """Those who cannot be reached come first, since they need something done."""
    who, address, _ = _around_an_address(words)
    if who and address:
        person = _whom(turn, who)[0]
        turn.at_commit(lambda: _give_address(turn, person, address))
        return
    words = address.place if address else words
    everyone = turn.store.people.everyone()
    role = meaning_of("roles", words, language := turn.person.language)
    found = [
        person
        for person in everyone
        if any(grant.role == role for grant in person.grants)
        or name_key(words) in name_key(as_text(_line(person), language))
    ]
    found.sort(key=lambda person: (person.reachable, name_key(person.name)))
    unreachable = sum(not person.reachable for person in found)
    turn.reply(
        lines(
            say("people.list", n=len(found)),
            say("people.unreachable", n=unreachable) if unreachable else None,
            map(_line, found[:_MOST_LISTED]),
            say("people.more", n=len(found) - _MOST_LISTED) if len(found) > _MOST_LISTED else None,
        ),
        private=True,
    )


def remove(turn: Turn[Said], words: str) -> None:
    if not words:
        raise RefusalError(say("people.remove_usage"))
    store = turn.store
    person, grants = _whom(turn, words)
    # A group can get an admin's notices, but cannot act as one.
    others = [
        admin
        for admin in store.people.admins()
        if not admin.address.is_group and admin.id != person.id
    ]
    if ADMIN_GRANT in grants and not others:
        raise RefusalError(say("people.last_admin"))
    store.people.revoke(person.id, grants)
    store.invitations.revoke_those_of(person.id)
    if len(grants) == len(person.grants):
        for contact in person.contacts:
            store.outbox.forget_chat(contact.address)
    turn.reply(say("people.removed", name=person.name, roles=[describe(g) for g in grants]))


def _grant(turn: Turn[Said], role: Role, scope: str) -> Grant | None:
    grant_for = partial(turn.store.people.grant_for, role)
    return (
        grant_for(scope)
        or grant_for(with_english_kind(turn, scope))
        or grant_for(bare_names(turn, scope))
    )


def _around_an_address(words: str) -> tuple[str, Address | None, str]:
    """The words before a phone number or an e-mail address, that address, and the words after."""
    text = " ".join(words.split())
    found = _ADDRESS.search(text)
    if found is None:
        return text, None, ""
    address = mail_address(found[0]) or phone_address(found[0])
    if address is None:
        raise RefusalError(say("people.bad_address", typed=found[0][:80]))
    return text[: found.start()].strip(" ,"), address, text[found.end() :].strip(" ,")[:64]


def _enrol(turn: Turn[Said], address: Address, name: str, grant: Grant) -> None:
    """Someone without Telegram cannot open a link, so an admin vouches for their address."""
    if not turn.person.is_among(ADMINS):
        raise RefusalError(say("people.only_admins_enrol"))
    known = turn.store.people.at(address)
    if known and name and name_key(name) != name_key(known.name) and known.name != address.place:
        raise RefusalError(say("people.address_taken", typed=address.place, name=known.name))
    person = turn.store.people.add(address, name or (known.name if known else address.place), grant)
    person = person.in_role(grant.role)
    if person.reachable and grant.role is Role.OPERATOR and not known:
        point = turn.store.points.within([grant], archived_too=True)[0]
        sender = say("people.enrolled", by=turn.person.name, scope=grant.scope)
        how = say_about(point, "welcome.whole", text=describe(grant))
        turn.send(person, Message(lines(sender, how)))
    announce_unheard(turn.store)
    warning = None if person.reachable else because("network.out_of_reach", name=person.name)
    turn.reply(
        lines(say("people.added"), _line(person), worded(warning) if warning else None),
        private=True,
    )


def _give_address(turn: Turn[Said], person: Person, address: Address) -> None:
    owner = turn.store.people.at(address)
    if owner and owner.id != person.id:
        raise RefusalError(say("people.address_taken", typed=address.place, name=owner.name))
    turn.store.people.set_address(person.id, address)
    turn.store.people.set_works(address, True)
    turn.reply(
        lines(say("people.added"), _line(turn.store.people.at(address) or person)), private=True
    )


def _whom(turn: Turn[Said], words: str) -> tuple[Person, list[Grant]]:
    """A name or an id, and after it perhaps the one role to take away."""
    everyone = turn.store.people.everyone()
    before, address, after = _around_an_address(words)
    words = f"{address.place} {after}" if address and not before else words
    with_role = (cut[:2] for cut in cuts("roles", words, turn.person.language) if not cut.after)
    for who, role in ((words, None), *with_role):
        found = [p for p in everyone if name_key(who) in map(name_key, (p.name, *_places(p)))]
        if len(found) > 1:
            raise RefusalError(say("people.several", typed=words[:80]))
        grants = [g for person in found for g in person.grants if role in (None, g.role)]
        if grants:
            return found[0], grants
    near = None if whole_number(words) else nearest_name(words, [p.name for p in everyone])
    raise RefusalError(say("people.near" if near else "people.nobody", typed=words[:80], near=near))


def _supervises(turn: Turn[Said], grant: Grant) -> bool:
    """All of that scope: a region also for the sites that it will get later."""
    if grant.kind is ScopeKind.REGION:
        return replace(grant, role=Role.SUPERVISOR) in turn.person.grants
    points = turn.store.points.within([grant])
    return all(turn.person.is_among(SUPERVISORS, point) for point in points)


def _scopes(turn: Turn[Said], role: Role) -> set[str]:
    points = turn.store.points.within(turn.person.grants_as(SUPERVISORS))
    return {kind.name_of(point) for point in points for kind in SCOPE_KINDS[role]}


def _places(person: Person) -> list[str]:
    return [contact.address.place for contact in person.contacts]


def _line(person: Person) -> Phrase:
    key = "people.line" if person.reachable else "people.unreachable_line"
    return say(
        key, name=person.name, id=_places(person), roles=[describe(g) for g in person.grants]
    )


FEATURE = Feature(
    commands=(
        Command("invite", invite, SUPERVISORS),
        Command("people", people, ADMINS, slow=True),
        Command("remove", remove, ADMINS),
    )
)
