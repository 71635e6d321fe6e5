"""Settles where clauses end, where the mark or the word alone would mislead."""

from itertools import takewhile

from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    ENDS,
    HAPPENED,
    MOODS,
    MOVING,
    THINGS,
    TWO_SENSES,
    Role,
)

_PAIRED = (Role.ROAD, Role.CONSUMER, Role.PERSON, Role.DATE, Role.PRODUCT, Role.SITE)
_SILENT = (Role.GLUE, Role.GAP, Role.ADJECTIVE)
_FINITE = HAPPENED | TWO_SENSES | set(MOODS)
_RATES = (Role.PERIOD, Role.REMARK, Role.ROAD, Role.CONSUMER)
_NO_RESULT = {Role.PRODUCT, *MOODS, *MOVING} - {Role.GOT}
_REACH, _HOURS = 12, 24


def linked(tokens: list[Token]) -> list[Token]:
    _join_asides(tokens)
    said = [token for token in tokens if token.role not in _SILENT]
    _join_pairs(said)
    for index, token in enumerate(said[1:-1], 1):
        if token.mark == "/" and said[index - 1].role in (Role.QUANTITY, Role.PRODUCT):
            _per(token, said[index + 1], said[index + 2 : index + 3])
        elif (
            token.role is Role.AFTER and _is_a_story(said[index + 1 : index + _REACH])
        ) or token.shade == "relative":
            _end_before(token, said[max(0, index - _REACH) : index])
        elif token.role is Role.AT and said[index - 1].role is Role.PRODUCT:
            _hour(said[max(0, index - 3) : index], said[index + 1 : index + _REACH])
    return tokens


def _join_asides(tokens: list[Token]) -> None:
    """`1 pallet (540 pcs) came`."""
    for opening, figure, closing, verb in zip(*(tokens[n:] for n in range(4)), strict=False):
        is_aside = (opening.mark, figure.role, closing.mark) == ("(", Role.QUANTITY, ")")
        if is_aside and verb.role in MOVING:
            opening.role = closing.role = Role.GLUE


def _join_pairs(said: list[Token]) -> None:
    """`salted the bridges and ramps with 11 t`, `on the 5th and 6th we used 30 t`."""
    has_figure = False
    for index, (before, token, behind) in enumerate(zip(said, said[1:], said[2:], strict=False)):
        has_figure = before.role is Role.QUANTITY or (has_figure and before.role not in ENDS)
        is_pair = token.role is Role.AND and before.role is behind.role in _PAIRED
        opens = not index or said[index - 1].role in (*ENDS, Role.ON, Role.AT, Role.OF)
        if is_pair and not has_figure and (opens or before.role not in (Role.DATE, Role.PRODUCT)):
            token.role = Role.GLUE


def _per(slash: Token, noun: Token, rest: list[Token]) -> None:
    """`24 t/truck`, `40 t/night`."""
    if any(token.role not in ENDS for token in rest) and slash.end != noun.start:
        return
    if noun.role in BRINGERS or (noun.role is Role.UNIT and noun.mark in CONTAINERS):
        slash.role, noun.role = Role.EACH, Role.GLUE
    elif noun.role in _RATES and slash.end == noun.start:
        slash.role = Role.WARY


def _clause(tokens: list[Token]) -> list[Token]:
    return list(takewhile(lambda token: token.role not in ENDS, tokens))


def _is_a_story(behind: list[Token]) -> bool:
    """`… after the jig went out of line` has a subject and a verb of its own, and no figure."""
    roles = [token.role for token in _clause(behind)]
    has_subject = bool(roles) and (roles[0] in THINGS - BRINGERS or roles[0] is Role.NEGATION)
    return has_subject and Role.QUANTITY not in roles and not _FINITE.isdisjoint(roles)


def _end_before(token: Token, before: list[Token]) -> None:
    """What explains a whole report is no part of it: `lost 6 t where the roof leaks`."""
    has_figure = any(other.role is Role.QUANTITY for other in _clause(before[::-1]))
    if has_figure and any(other.role in HAPPENED | COUNTED for other in before):
        token.role = Role.BUT


def _hour(before: list[Token], behind: list[Token]) -> None:
    """`dipped the diesel at 6 and got 9480`: the result is still to come, so 6 is not it."""
    figure, result = behind[0].quantity, _clause(behind[2:])
    is_hour = figure and not figure.unit and figure.readings[0][0].number < _HOURS
    roles = {token.role for token in result}
    has_result = Role.QUANTITY in roles and not roles & _NO_RESULT
    if is_hour and has_result and any(token.role not in (*ENDS, Role.PRODUCT) for token in before):
        behind[0].shade = "hour"
