"""The clues to whether a figure is of a past day that its message names."""

from datetime import date
from itertools import takewhile

from bot.language.scanning.tokens import Token, When
from bot.language.vocabulary.roles import ENDS, Role
from bot.language.weighing.outline import (
    GRAMMAR,
    Figure,
    Item,
    Outline,
    forms_of,
    roles_of,
    words_of,
)
from core.stock.ledger import Kind

_REACH, _LONGEST_CLAUSE = 60, 10  # items


def named(figure: Figure, today: date) -> dict[When, Token]:
    """Of each such day, the mention that is nearest to the figure."""
    outline, at, own = figure.outline, figure.place, figure.claim.segment.tokens
    near = (item.token for item in outline[max(0, at - _REACH) : at + _REACH])
    dated = [token for token in near if token.when and min(token.when.days, default=today) < today]
    dated.sort(key=lambda token: (token in own, -abs(outline.place(token) - at)))
    nearest = {token.when.days: token for token in dated if token.when}
    return {token.when: token for token in nearest.values() if token.when}


def clues(figure: Figure, dated: Token) -> set[str]:
    """The figure's kind is settled by now."""
    outline, said, place = figure.outline, figure.claim.statement, figure.outline.place(dated)
    kind = "count" if said.kinds[0] is Kind.COUNT else "movement"
    days, its = said.when.days, dated.when.days if dated.when else ()
    verdict = GRAMMAR + ("is" if days == its else "may be" if set(its) <= set(days) else "is not")
    zones = zip(figure.around._fields, figure.around, strict=True)
    zone = next((name for name, items in zones if outline[place] in items), "far")
    side = "own" if zone in ("left", "right") else "earlier" if place < figure.place else "later"
    between = outline[min(place, figure.place) + 1 : max(place, figure.place)]
    has_another = side != "own" and figure.claim.segment.has({Role.DATE})
    found = [verdict, f"{verdict} {kind} {zone}", f"{verdict} has another day {has_another}"]
    found += [f"{kind} {zone}", f"{side} has another day {has_another}"]
    found.append(f"{kind} {side} {outline[place].role} bound {dated.bound} heads {dated.heads}")
    found.append(f"{verdict} {side} may be of another {dated.may_be_anothers}")
    found += [f"{side} between {word}" for word in (*roles_of(between), *words_of(between))]
    found += [f"{kind} {side} between {role}" for role in roles_of(between)]
    found += [f"{kind} {side} own {w}" for w in (*roles_of(figure.own), *forms_of(figure.own))]
    for step in (-2, -1, 1, 2):
        near = outline[place + step : place + step + 1] if place + step >= 0 else []
        found += [f"{side} day {step:+} {w}" for w in (*roles_of(near), *words_of(near)) or ["END"]]
    clause = _clause_at(outline, place) if side != "own" else []
    found += [f"{side} its clause {word}" for word in (*roles_of(clause), *words_of(clause))]
    found += [f"{kind} {side} its clause {role}" for role in roles_of(clause)]
    for previous in (claim.statement for claim in figure.claims[: figure.at][-1:]):
        likeness = f"then {previous.when.days == its} alike {previous.kinds[0] is said.kinds[0]}"
        found.append(f"{kind} {side} previous {likeness} {figure.joint}")
    return set(found)


def _clause_at(outline: Outline, place: int) -> list[Item]:
    before = outline[max(0, place - _LONGEST_CLAUSE) : place][::-1]
    sides = (before, outline[place + 1 : place + _LONGEST_CLAUSE])
    return [item for side in sides for item in takewhile(lambda i: i.token.role not in ENDS, side)]
