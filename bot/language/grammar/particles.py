"""Words of no account that matter in one place. Each is known by its shade."""

from collections.abc import Callable

from bot.language.grammar.run import Run
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    HAPPENED,
    MOVING,
    STORES,
    THINGS,
    VERBS,
    Role,
)
from core.stock.ledger import Kind

_IN_A_NAME = THINGS | STORES | {Role.UNKNOWN}


def settle_particles(clause: Run) -> None:
    for index, token in enumerate(clause.tokens):
        if rule := _RULES.get(token.shade):
            rule(clause, index)


def _away(clause: Run, index: int) -> None:
    """The Thai "VERB salt away 30 t" tells of a taking that is over."""
    must = next((t for t in clause.tokens[max(0, index - 3) : index] if t.shade == "must"), None)
    if must and clause.role(index - 1) in (Role.USE, Role.LOSS, Role.LOSS_NOUN):
        must.role = Role.GLUE
    if clause.role(index - 1) is not Role.PRODUCT:
        return
    token, verb = clause.tokens[index], clause.role(index - 2)
    shades = ["", "", *(t.shade for t in clause.tokens[: index - 1])]
    has_figure = clause.role(index + 1) in (Role.QUANTITY, Role.GAP)
    if verb in (Role.RECEIPT, Role.GOT):
        clause.tokens[index - 2].role = Role.TOOK
    elif verb in (Role.USE, Role.LOSS) and shades[-2] == "must":
        clause.tokens[index - 3].role = Role.GLUE
    elif verb is Role.TOOK and shades[-1] == "carried" and has_figure:
        is_ours = not clause.has({Role.TO, Role.MEASURE, *BRINGERS})
        token.role = Role.OUT if is_ours else token.role
    elif has_figure and not clause.has(VERBS) and shades[-1] != "spent":
        token.role = Role.USE if verb is Role.CONSUMER else Role.WARY
        token.leaning = Kind.USE


def _in_time(clause: Run, index: int) -> None:
    """The Thai "another 2 hours"."""
    if clause.role(index + 1) is Role.REFERENCE:
        clause.tokens[index].role = Role.PLAN
    elif clause.has({Role.STILL}) and clause.has({Role.HINT}) and not clause.has(MOVING):
        clause.tokens[index].role = Role.GLUE  # "there is still another 3650"


def _particle(clause: Run, index: int) -> None:
    """The loose end of a Dutch verb that has said what happened: "delivered 84 t off"."""
    rest, token = Run(clause.tokens[:index]), clause.tokens[index]
    if token is not clause.tokens[-1] or not rest.has({Role.QUANTITY}):
        return
    is_counted = rest.has(COUNTED | {Role.HINT}) and not rest.has(MOVING)
    if is_counted or (rest.has(HAPPENED) and not rest.has(COUNTED)):
        token.role = Role.GLUE
    elif rest.has({Role.TOOK}) and token.role in (Role.EMPTY, Role.GONE):
        token.role = Role.USE  # "there went 57 t up"


def _into(clause: Run, index: int) -> None:
    """The Thai "enter" is "into" between another verb and a store: "fill diesel enter tank"."""
    if clause.role(index + 1) in STORES and Run(clause.tokens[:index]).has(MOVING):
        clause.tokens[index].role = Role.TO


def _here(clause: Run, index: int) -> None:
    """`Xavier here`."""
    if len(clause.tokens) == 2 and clause.role(0) is Role.UNKNOWN:
        clause.tokens[0].role = Role.PERSON


def _subject(clause: Run, index: int) -> None:
    """Where "we" did it, an unknown word before the verb is no name: `ideally we received 90`."""
    for at in (0, index + 1):
        is_before = at < index or clause.role(at + 1) in MOVING
        if clause.role(at) is Role.UNKNOWN and is_before:
            clause.tokens[at].is_grave = True


def _on_a_day(clause: Run, index: int) -> None:
    """`on Zorp`, unlike `on the zorp` and `on Zorp Lane`."""
    if clause.role(index + 1) is Role.UNKNOWN and clause.role(index + 2) not in _IN_A_NAME:
        clause.tokens[index + 1].is_grave = True


def _stands_at(clause: Run, index: int) -> None:
    """`we are on 60 t spread`: beside a verb of movement, it only leads to the figure."""
    is_subject = clause.role(0) is Role.USE_NOUN and not clause.has({*STORES, Role.STOCK})
    is_told = any(token.role in HAPPENED for token in clause.tokens[index:])
    if (is_told or is_subject) and len(clause.all({Role.QUANTITY})) == 1:
        clause.tokens[index].role = Role.GLUE


def _definite(clause: Run, index: int) -> None:
    """`the 6000 L` have been spoken of before, as an order has."""
    if clause.role(index + 1) is Role.QUANTITY:
        clause.tokens[index + 1].shade = clause.tokens[index + 1].shade or "definite"


def _of_a_movement(clause: Run, index: int) -> None:
    """`120 t as promised`, `400 L on account`: without a verb, that is no count."""
    if clause.has({Role.QUANTITY}) and not clause.has({*VERBS, Role.COMES_TO, Role.DID, *STORES}):
        clause.tokens[index].role = Role.WARY


def _inspected(clause: Run, index: int) -> None:
    """`checked 500 housings` and `500 housings checked` need not be all that there are."""
    roles = [clause.role(index + step) for step in (-2, -1, 1, 2)]
    if [Role.QUANTITY, Role.PRODUCT] in (roles[:2], roles[2:]):
        _of_a_movement(clause, index)


def _back_to(clause: Run, index: int) -> None:
    """`sent 10 t back to the supplier`, unlike `salt is back to 500`."""
    verb = Run(clause.tokens[:index]).first({Role.TRANSFER, Role.TOOK})
    if verb and not Run(clause.tokens[index:]).has({Role.QUANTITY}):
        verb.role, clause.tokens[index].role = Role.RETURNED, Role.TO


_RULES: dict[str, Callable[[Run, int], None]] = {
    "away": _away,
    "back_to": _back_to,
    "definite": _definite,
    "of_a_movement": _of_a_movement,
    "inspected": _inspected,
    "in_time": _in_time,
    "particle": _particle,
    "into": _into,
    "here": _here,
    "subject": _subject,
    "on_a_day": _on_a_day,
    "stands_at": _stands_at,
}
