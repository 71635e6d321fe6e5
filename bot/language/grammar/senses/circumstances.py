"""Tells a movement that is reported from one that only says when or why."""

from bot.language.grammar.run import Run
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import COUNTED, HAPPENED, HINTS, MOVEMENTS, NOUNS, Role
from core.stock.ledger import Kind


def drop_circumstances(run: Run) -> None:
    """In `spilt 40 L during the delivery`, the delivery is not what is reported."""
    verbs = run.all(HAPPENED | {Role.GOT, Role.COUNT})
    moved = {MOVEMENTS[verb.role] for verb in verbs if verb.role in HAPPENED}
    figure = run.first({Role.QUANTITY})
    for noun in run.all(NOUNS):
        others = [t for t in (*verbs, *run.free(NOUNS), *run.free(COUNTED)) if t is not noun]
        is_for = noun.bound in (Role.TO, Role.VIA, Role.FROM)
        at = run.tokens.index(noun)
        is_other = bool(moved) and MOVEMENTS[noun.role] not in moved
        if is_other and figure and Kind.RECEIPT not in moved and _is_its_end(noun, figure, moved):
            continue
        is_its_name = noun.bound in (Role.OF, Role.AT) and run.role(at - 1) is Role.QUANTITY
        if is_its_name and not moved:
            continue  # `we are at 35 t of usage`
        if moved or (noun.bound and others and not (is_for and run.has(COUNTED))):
            if is_other and {noun.bound, run.tokens[at - 1].bound} & {Role.OF, Role.FROM}:
                run.disown_days(at)
            noun.role = Role.GLUE
        elif figure and (is_for or _is_beside_a_level(noun, run)):
            noun.role = Role.WARY  # `40 t for spreading`


def _is_beside_a_level(noun: Token, run: Run) -> bool:
    """`at delivery it was 5200`, `despite the loss we have 410`."""
    return run.has({Role.WAS} if noun.bound is Role.AT else HINTS if noun.bound is Role.ON else ())


def _is_its_end(noun: Token, figure: Token, moved: set[Kind]) -> bool:
    """`booked out 75 as scrap`, `lost 500 L of diesel sales`."""
    if noun.role is Role.LOSS_NOUN:
        return noun.bound in (None, Role.VIA, Role.IN, Role.TO)
    is_behind = noun.bound is None and noun.start > figure.start and not noun.after_glue
    return noun.role is Role.USE_NOUN and Kind.LOSS in moved and is_behind
