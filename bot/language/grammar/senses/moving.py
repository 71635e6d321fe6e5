"""Verbs that move stock, in one direction or the other. Each rule gives its verb's role."""

from bot.language.grammar.run import Run
from bot.language.grammar.senses.scene import MISHAPS, Scene
from bot.language.vocabulary.roles import BRINGERS, HAPPENED, MOVEMENTS, STORES, THINGS, Role

_NAMES = (Role.QUANTITY, Role.PRODUCT)
_DELIVERED = {Role.TRANSFER, Role.CARRIER, Role.DATE, Role.CLOCK, Role.TOTAL, *_NAMES}
_WENT_OUT = {
    Role.GLUE,
    Role.HAVE,
    Role.OUT,
    Role.DATE,
    Role.CLOCK,
    Role.SITE,
    Role.TOTAL,
    Role.REMARK,
    *_NAMES,
}
_NOT_A_ROUND = {Role.THING, Role.UNKNOWN, Role.OTHERS, Role.WARY}


def got(scene: Scene, index: int) -> Role:
    """`got spilt`, `8 clips got scratched`."""
    run = scene.run
    is_passive = run.role(index + 1) is Role.SPOILT and run.role(index + 2) not in _NAMES
    is_mishap = run.role(index + 1) is Role.LOSS_NOUN  # `got a leak of 80 L`
    return Role.GLUE if run.has(HAPPENED) or is_passive or is_mishap else Role.GOT


def delivered(scene: Scene, index: int) -> Role:
    """What we brought to the line, or to a customer, is gone."""
    run = scene.run
    if run.tokens[index].shade != "delivers" or run.has(BRINGERS) or scene.is_brought:
        return Role.RECEIPT
    goals = {token.role for token in run.tokens if token.bound in (Role.TO, Role.AT)}
    if Role.CONSUMER in goals and not run.has({Role.UNKNOWN}):
        return Role.USE
    is_elsewhere = goals & {Role.UNKNOWN, Role.ROAD} and not goals & STORES
    return scene.unsure if is_elsewhere and run.has({Role.QUANTITY}) else Role.RECEIPT


def used(scene: Scene, index: int) -> Role:
    """`the hose leaked, 20 L went`, `the rain ate 5 t`, `went through the bins`."""
    run = scene.run
    if run.tokens[index].shade != "went":
        return Role.USE
    is_searched = run.role(index + 1) in STORES and not run.tokens[index + 1].bound
    subjects = Run(run.tokens[:index]).free({Role.THING, Role.REMARK})
    is_eaten = any(token.number is None for token in subjects)
    return scene.unsure if scene.follows_a_mishap or is_searched or is_eaten else Role.USE


def came(scene: Scene, index: int) -> Role:
    run = scene.run
    if run.has({Role.RECEIPT_NOUN}) and not run.has(HAPPENED):
        return Role.RECEIPT
    if run.has({Role.USE, Role.LOSS}):  # `used 40 t of what came on Friday`
        run.disown_days(index)
    if scene.is_said or run.has(
        {Role.TOOK, Role.POURED, Role.FILLED, Role.OUT, Role.COUNT, Role.DIP}
    ):
        return Role.GLUE
    others = run.roles | (scene.context - {Role.EVENT, Role.THING, Role.ROAD})
    if run.role(index + 1) is Role.REFERENCE:  # `binnen 20 min`
        return scene.unsure
    if Role.USE in scene.context and not (run.has({Role.PRODUCT}) or scene.is_brought):
        return scene.unsure  # the Thai "went to spread, came 28 t"
    if others & {Role.CONSUMER, Role.OTHERS, Role.EVENT, Role.THING, Role.ROAD}:
        return scene.unsure
    if scene.is_brought or (run.has(_NAMES) and not run.free({Role.REMARK})):
        return Role.RECEIPT
    return scene.unsure if run.free(THINGS | {Role.REMARK, Role.UNKNOWN}) else Role.RECEIPT


def out(scene: Scene, index: int) -> Role:
    """`salt out 25`, `25 t out`. Elsewhere it only says which way."""
    run, token = scene.run, scene.run.tokens[index]
    if scene.is_said or run.has({Role.TOOK, Role.POURED}):
        return Role.GLUE
    is_told = run.has({Role.QUANTITY}) or token.heads
    if Role.VESSEL in scene.context and run.roles <= {Role.QUANTITY, Role.OUT}:
        return scene.unsure  # `300 t in the shed and 150 t out`
    if run.role(index - 1) is Role.UNKNOWN or scene.follows_a_mishap:
        return scene.unsure  # it may belong to that unknown verb
    is_plain = all(
        t.role in _WENT_OUT or (t.bound and t.number) or (t.bound is Role.FROM and t.role in STORES)
        for t in run.tokens
    )
    is_plain &= not any(token.bound for token in run.all({Role.QUANTITY}))
    return Role.USE if is_told and (is_plain or scene.is_consumed) else scene.unsure


def filled(scene: Scene, index: int) -> Role:
    if scene.is_said:
        return Role.GLUE
    if scene.is_consumed:
        return scene.unsure if scene.is_brought else Role.USE
    is_doubtful = scene.run.free({Role.THING, Role.OTHERS}) or scene.towards(THINGS)
    return scene.unsure if is_doubtful else Role.RECEIPT


def poured(scene: Scene, index: int) -> Role:
    if scene.is_said:
        return Role.GLUE
    if scene.is_consumed:
        is_spilt = scene.towards({Role.ROAD}) or (
            scene.towards({Role.THING, Role.UNKNOWN}) and not scene.towards({Role.CONSUMER})
        )
        return scene.unsure if scene.is_brought or is_spilt else Role.USE
    is_stored = scene.towards(STORES | {Role.STOCK}) and not scene.run.all({Role.SPOILT})
    onto = [t for t in scene.towards({Role.THING, Role.CARRIER}) if t.bound is not Role.AT]
    is_lost = onto or scene.run.has({Role.OTHERS})
    return Role.RECEIPT if (is_stored or scene.is_brought) and not is_lost else scene.unsure


def took(scene: Scene, index: int) -> Role:
    run = scene.run
    if scene.is_said:  # but `the delivery of 60 t went from the mine` has not come
        is_a_noun = run.roles & set(MOVEMENTS) == {Role.RECEIPT_NOUN}
        is_subject = is_a_noun and run.all({Role.RECEIPT_NOUN})[0].start < run.tokens[index].start
        return scene.unsure if is_subject and not scene.towards(STORES) else Role.GLUE
    if run.has({Role.FROM_SITE}) or run.has({Role.TO_SITE}):
        return Role.TRANSFER
    is_drawn = any(t.bound is Role.FROM for t in run.all({Role.STOCK}))
    is_drawn |= run.has({Role.OUT}) and run.has({Role.PRODUCT})
    is_drawn |= Role.ROAD in scene.context and not scene.context & (MISHAPS | _NOT_A_ROUND)
    is_drawn |= Role.USE in scene.context  # `salted the bridges, that took 14 t`
    if (scene.is_consumed or is_drawn) and not (scene.is_brought or run.has({Role.SITE})):
        return Role.USE
    is_stored = scene.is_brought and scene.towards({*STORES, Role.PRODUCT})
    return Role.RECEIPT if is_stored or _fills_the_store(scene, index) else scene.unsure


def _fills_the_store(scene: Scene, index: int) -> bool:
    """`put 1500 into stock`, `filled the diesel tank with 9000 L`."""
    run = scene.run
    if run.has({*THINGS, Role.SITE}) or any(t.bound is Role.FROM for t in run.tokens):
        return False
    is_filled = (run.role(index + 1), run.role(index + 2)) == (Role.PRODUCT, Role.VESSEL)
    is_filled &= any(token.bound is Role.VIA for token in run.all({Role.QUANTITY}))
    return is_filled or any(token.bound is Role.TO for token in run.all({Role.STOCK}))


def gave(scene: Scene, index: int) -> Role:
    """`lent Geel 25 t` is a transfer, and `sent 300 to the line` is use."""
    run = scene.run
    if run.has({Role.TO_SITE, Role.FROM_SITE}):
        return Role.TRANSFER
    if run.role(index + 1) is Role.SITE and run.role(index + 2) in (*_NAMES, *STORES):
        run.tokens[index + 1].role = Role.TO_SITE
        return Role.TRANSFER
    if any(token.bound is Role.TO for token in run.all({Role.SUPPLIER})):
        return Role.GLUE if run.has({Role.RETURNED}) else Role.RETURNED
    if run.has(HAPPENED - {Role.TRANSFER}) or (run.has({Role.CAME}) and not scene.is_consumed):
        return Role.GLUE
    if run.has({Role.CONSUMER}) and scene.is_consumed and not scene.is_brought:
        return Role.USE
    is_delivered = run.tokens[index].shade == "delivers" and run.role(index - 1) is Role.CARRIER
    if is_delivered and run.roles <= _DELIVERED:
        return Role.RECEIPT
    is_elsewhere = any(t.bound is Role.TO for t in run.all({Role.UNKNOWN}))
    return Role.TRANSFER if is_elsewhere else scene.unsure


def gave_us(scene: Scene, index: int) -> Role:
    """`Geel sent us 20 t`. Without a site it may be under way."""
    run = scene.run
    sites = run.all({Role.SITE, Role.FROM_SITE})
    if len(sites) == 1 and sites[0].start < run.tokens[index].start:
        sites[0].role = Role.FROM_SITE
    return Role.RECEIPT if sites or scene.is_said else scene.unsure
