"""Settles a verb that has two senses by who did it, and where the stock went.

`dumped 48 t in the dome` is a delivery, `put 40 L in the generator` is use, and `dumped 4 t` is
asked about.
"""

from collections.abc import Callable, Collection

from bot.language.grammar.run import Run
from bot.language.grammar.senses import moving, telling
from bot.language.grammar.senses.circumstances import drop_circumstances
from bot.language.grammar.senses.scene import Scene
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import BRINGERS, COUNTING, MOVEMENTS, Role
from core.stock.ledger import Kind

_LEANINGS = {
    **dict.fromkeys((Role.CAME, Role.FILLED, Role.POURED, Role.GAVE_US), Kind.RECEIPT),
    **dict.fromkeys((Role.USE, Role.OUT, Role.TOOK, Role.DID, Role.TRANSFER), Kind.USE),
    **dict.fromkeys((Role.BROKEN, Role.SPOILT), Kind.LOSS),
}


_RULES: dict[Role, Callable[[Scene, int], Role]] = {
    Role.CAME: moving.came,
    Role.OUT: moving.out,
    Role.FILLED: moving.filled,
    Role.POURED: moving.poured,
    Role.TOOK: moving.took,
    Role.GAVE_US: moving.gave_us,
    Role.TRANSFER: moving.gave,
    Role.GOT: moving.got,
    Role.USE: moving.used,
    Role.RECEIPT: moving.delivered,
    Role.BROKEN: telling.broken,
    Role.SPOILT: telling.spoilt,
    Role.COMES_TO: telling.comes_to,
    Role.DID: telling.did,
    Role.CHANGED: lambda scene, _: scene.unsure,
}


def settle_verbs(run: Run, context: Collection[Role] = ()) -> None:
    """`context` holds the roles of the clause before, if that had no figure."""
    _join_split_verbs(run)
    scene = Scene(run, context)
    for index, token in enumerate(run.tokens):
        if rule := _RULES.get(token.role):
            token.leaning, token.role = _LEANINGS.get(token.role), rule(scene, index)
    drop_circumstances(run)
    _settle_coming_back(run)
    _imply_a_movement(run, context)
    run.drop_glue()


def _imply_a_movement(run: Run, context: Collection[Role]) -> None:
    is_bare = run.has({Role.QUANTITY}) and not run.has({*COUNTING, *MOVEMENTS, Role.WARY})
    goal = next((t for t in run.all({Role.CONSUMER}) if t.bound is Role.TO), None)
    source = next((t for t in run.all({Role.SUPPLIER}) if t.bound is Role.FROM), None)
    is_bare &= not (source and run.has({Role.EVENT, Role.LABEL, Role.THING}))
    if is_bare and goal:  # `850 clips to production`
        run.tokens.append(Token(Role.USE_NOUN, goal.end, goal.end))
    elif is_bare and source and not context:  # `600 clips from the supplier`
        run.tokens.append(Token(Role.RECEIPT_NOUN, source.end, source.end))


def _join_split_verbs(run: Run) -> None:
    """In the Thai "get salt come" and "truck take salt come", the last word says which way."""
    for index, token in enumerate(run.tokens):
        if (run.role(index + 1), run.role(index + 2)) == (Role.PRODUCT, Role.CAME):
            is_carried = (token.shade, run.tokens[index + 2].shade) == ("carried", "hither")
            if token.shade == "obtained" or (is_carried and run.free(BRINGERS)):
                token.role = Role.GLUE


def _settle_coming_back(run: Run) -> None:
    """`rentré 3 t avec l'épandeuse` is no delivery."""
    if run.has(BRINGERS) or not any(t.shade == "with" for t in run.all({Role.CONSUMER})):
        return
    for verb in run.all({Role.RECEIPT}):
        if verb.shade == "back":
            verb.role = Role.UNUSED
