"""Words that tell of a flaw, a result or a job done. Each rule gives its word's role."""

from bot.language.grammar.senses.scene import Scene
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    COUNTING,
    MOVEMENTS,
    STORES,
    THINGS,
    Role,
)
from core.stock.conversion import TURNOUTS

_CAN_BE_WET = THINGS - {Role.PERSON} | {Role.REMARK}
_TELLING = COUNTED | {Role.HINT, Role.BROKEN, Role.OUT, Role.TOOK, *MOVEMENTS}


def broken(scene: Scene, index: int) -> Role:
    """`25 clips broken` is a loss. `pump 3 broken` is not."""
    run = scene.run
    if run.has({Role.LOSS}) or run.free({Role.LOSS_NOUN}):
        return Role.GLUE
    near = {run.role(index + step) for step in (-2, -1, 1, 2)}
    is_thing = run.role(index - 1) in THINGS | STORES and not run.tokens[index - 1].bound
    is_named = Role.PRODUCT in near or run.role(0) is Role.PRODUCT
    if is_thing and not (Role.QUANTITY is run.role(index + 1) and is_named):
        return Role.EVENT
    is_loss = run.has({Role.QUANTITY}) and not (scene.is_said or run.has(COUNTED))
    return Role.LOSS if is_loss else Role.SPOILT


def spoilt(scene: Scene, index: int) -> Role:
    """`wrote off 3 t of wet salt`, `on wet roads`."""
    run = scene.run
    is_of_a_thing = {run.role(index - 1), run.role(index + 1)} & _CAN_BE_WET
    is_lost = run.has({Role.LOSS, Role.LOSS_NOUN, Role.RETURNED, Role.BROKEN})
    return Role.GLUE if is_lost or is_of_a_thing else Role.SPOILT


def comes_to(scene: Scene, index: int) -> Role:
    """`the count came to 4,987`; `measured the pile, it came to 465`."""
    if scene.run.has(_TELLING) or not scene.run.has({Role.QUANTITY}):
        return Role.GLUE
    is_moved = scene.context & {*MOVEMENTS, *BRINGERS}
    is_counted = scene.context & COUNTED
    return Role.COUNT if is_counted else Role.TOTAL if is_moved else Role.WARY


def did(scene: Scene, index: int) -> Role:
    """`did 2 turnouts`, `did a count`."""
    run = scene.run
    if any(t.quantity and t.quantity.unit == TURNOUTS for t in run.tokens):
        return Role.GLUE if run.has(COUNTED) else Role.USE
    if run.has(COUNTED | set(MOVEMENTS)):
        return Role.GLUE
    near = (t.quantity for t in run.tokens[max(0, index - 1) : index + 2] if t.quantity)
    is_bulk = any(quantity.unit in ("t", "L") for quantity in near)
    is_its_object = any(t.start > run.tokens[index].start for t in run.all({Role.PRODUCT}))
    is_its_object |= run.role(index - 1) is Role.PRODUCT and run.role(index - 2) is Role.QUANTITY
    is_told = (run.has({Role.HAVE}) or is_its_object) and run.tokens[index].shade == "turned_over"
    is_told &= (
        not run.has({*STORES, *BRINGERS, Role.UNIT, *COUNTING - {Role.HAVE}})
        and not scene.context & COUNTED
    )
    is_told &= all(token.bound in (None, Role.OF) for token in run.all({Role.PRODUCT}))
    is_spread = run.role(index + 1) is Role.QUANTITY and scene.towards({Role.ROAD})
    return Role.USE if is_spread or (is_bulk and is_told) else Role.EVENT  # `we've done 615 L`
