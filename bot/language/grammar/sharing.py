"""One figure for several products: `6000 each of diesel and petrol`."""

from dataclasses import replace

from bot.language.grammar.claims import Claim
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import Role

_SILENT = (Role.GLUE, Role.GAP, Role.OF)
_LACKS = {Role.OUT_OF, Role.EMPTY, Role.GONE}
_OF_A_LACK = _LACKS | {Role.PRODUCT, Role.SITE, Role.AND, Role.BREAK, Role.COPULA, Role.HAVE}


def settle_sharing(tokens: list[Token]) -> None:
    """Leaves the first product for the grammar, and notes the others on the figure."""
    each = [token for token in tokens if token.shade == "apiece"]
    said = [token for token in tokens if token.role not in _SILENT]
    figures = [token for token in said if token.quantity] if len(each) == 1 else []
    if all(token.role in _OF_A_LACK for token in said):  # `out of sand and brine`
        figures = [token for token in said if token.role in _LACKS]
    places = [index for index, token in enumerate(said) if token.role is Role.PRODUCT]
    if len(figures) != 1 or len(places) < 2 or any(map(_may_be_what_each_is, said)):
        return
    listed = said[places[0] : places[-1] + 1]
    names = [token.names for token in listed[::2]]
    is_a_list = places == list(range(places[0], places[-1] + 1, 2)) and listed[-2].role is Role.AND
    is_a_list &= all(token.role is Role.AND or token.mark == "," for token in listed[1::2])
    if is_a_list and len(set(names)) == len(names):
        figures[0].others = tuple(names[1:])
        for token in (*listed[1:], *each):
            token.role = Role.GLUE


def _may_be_what_each_is(token: Token) -> bool:
    return token.is_many or (token.role is Role.UNIT and token.mark in CONTAINERS)


def for_each_product(claims: list[Claim]) -> list[Claim]:
    spread = []
    for claim in claims:
        spread.append(claim)
        for names in claim.segment.figure.others:
            said = replace(claim.statement, products=names)
            spread.append(replace(claim, statement=said, doubts=[*claim.doubts], merged=[]))
    return spread
