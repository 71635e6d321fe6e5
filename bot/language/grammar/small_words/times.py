"""Words that place a report in time: `after`, `since`, `when`, `had to`."""

from bot.language.grammar.small_words.neighbours import Neighbours
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import COUNTED, HAPPENED, HINTS, MOVEMENTS, MOVING, NOUNS, Role

_TAKEN = {Role.USE: Role.USE, Role.USE_NOUN: Role.USE, Role.LOSS: Role.LOSS}
_LAST_HOUR = 24


def since(near: Neighbours, index: int, token: Token) -> None:
    """`used 40 since Friday` is not one day's use."""
    following = near.tokens[index + 1] if index + 1 < len(near.tokens) else token
    figure = following.quantity.readings[0][0] if following.quantity else None
    if figure and not figure.unit and figure.number < _LAST_HOUR and near.quantities > 1:
        following.role, following.quantity = Role.CLOCK, None
        near.quantities -= 1
    is_today = following.role in (Role.CLOCK, Role.THING, Role.EVENT) or (
        following.when is not None and following.when.is_today
    )
    token.role = Role.GLUE if is_today else Role.PERIOD


def when(near: Neighbours, index: int, token: Token) -> None:
    token.role = Role.ON if near.roles & (MOVING | COUNTED) else Role.WARY
    token.role = token.role if near.quantities else Role.GLUE


def had_to(near: Neighbours, index: int, token: Token) -> None:
    """A "have" before it, or a day that is past, tells "had to use" from "must use"."""
    days = (t.when for t in near.tokens if t.role is Role.DATE and t.when)
    is_past = any(not day.tenseless and (day.clock or not day.is_today) for day in days)
    is_next = near.role(index + 1) in _TAKEN
    is_perfect = any(t.role is Role.HAVE for t in near.tokens[:index])
    is_must = token.shade == "must" and is_next and (is_past or is_perfect)
    is_only = sum(t.role is Role.PLAN for t in near.tokens) == 1
    if is_only and (is_must or (token.shade == "had_to" and near.roles & set(_TAKEN))):
        token.role = Role.GLUE
        for verb in near.tokens[index:]:
            verb.role = _TAKEN.get(verb.role, verb.role)


def after(near: Neighbours, index: int, token: Token) -> None:
    """`620 after the delivery` is a count; `620 after receiving 120` has a receipt too."""
    noun = near.past(index + 1, {Role.DATE, Role.ADJECTIVE, Role.REMARK, Role.PRODUCT})
    is_movement = near.role(noun) in NOUNS | HAPPENED | {Role.POURED}
    if not is_movement or (near.quantities > 1 and not _names_a_level(near, index, noun)):
        token.role = Role.AFTER if is_movement or near.quantities > 1 else Role.ON
        if near.role(noun) is Role.ROAD:  # `420 after the morning run`
            near.tokens[noun].role = Role.REMARK
        day = near.tokens[-1].when if len(near.tokens) == index + 2 else None
        is_ahead = day and day.tenseless and not day.days[1:]  # `200 left after tonight`
        if not (is_movement or near.roles & MOVING or is_ahead):
            _drop_its_day(near, index, noun)  # `after yesterday's storm we have 420`
        return
    is_its_product = near.role(noun) in HAPPENED and not near.roles & HINTS
    figure = noun + 1 + (is_its_product and near.role(noun + 1) is Role.PRODUCT)
    is_its_figure = near.role(figure) is Role.QUANTITY and not near.roles & COUNTED
    if is_its_figure or near.role(noun + 1) is Role.OF is not near.role(noun + 2):
        is_dated = near.role(noun + 2) in (Role.DATE, Role.PRODUCT)
        if is_its_figure or not is_dated:  # `after spreading 40`, `after a delivery of 120`
            token.role = Role.WARY if is_its_figure else Role.AFTER
            return
    _drop_its_day(near, index, noun)
    token.role, near.tokens[noun].role = Role.GLUE, Role.HINT


def _names_a_level(near: Neighbours, index: int, noun: int) -> bool:
    """In `received 9000 dip after unloading 19000`, the delivery has had its figure."""
    told = {MOVEMENTS.get(token.role) for token in near.tokens[:index]}
    is_level = near.role(index - 1) in (Role.STOCK, Role.DIP)
    return is_level and near.role(noun) in NOUNS and MOVEMENTS[near.role(noun)] in told


def _drop_its_day(near: Neighbours, index: int, noun: int) -> None:
    token = near.tokens[index]
    for at in (*range(index + 1, noun), noun + 1, noun + 2, index - 1):
        is_near = at != noun + 2 or near.role(noun + 1) is Role.OF
        if near.role(at) is Role.DATE and is_near and (at > index or token.start == token.end):
            near.tokens[at].role = Role.GLUE  # the day of the delivery, not of the count
