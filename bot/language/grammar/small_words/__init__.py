"""Settles the words of a clause whose sense lies in their neighbours.

Each rule looks at one token and those around it, and rewrites them in place.
"""

from collections.abc import Callable

from bot.language.grammar.run import Run
from bot.language.grammar.small_words import side_figures, states, times
from bot.language.grammar.small_words.neighbours import Neighbours
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import Role


def settle(clause: Run) -> None:
    near = Neighbours(clause)
    for index, token in enumerate(clause.tokens):
        if rule := _RULES.get(token.role):
            rule(near, index, token)


def _greeting(near: Neighbours, index: int, token: Token) -> None:
    """One unknown word behind it is somebody's name, unless it can be what was counted."""
    is_last = near.role(index + 2) is Role.BREAK
    if near.role(index + 1) is Role.UNKNOWN and (is_last or near.tokens[index + 1].is_proper):
        is_counted = near.role(index + 2) is Role.QUANTITY
        near.tokens[index + 1].role = Role.UNKNOWN if is_counted else Role.GLUE
    token.role = Role.GLUE


def _nearly(near: Neighbours, index: int, token: Token) -> None:
    token.role = Role.GLUE if near.role(index + 1) is Role.QUANTITY else Role.WARY


def _sort(near: Neighbours, index: int, token: Token) -> None:
    """`petrol 95`. By itself, `petrol` may be something that is not kept here."""
    named = [t for t in near.tokens[max(0, index - 2) : index + 3] if t.role is Role.PRODUCT]
    is_another = token.names and not any(token.names & product.names for product in named)
    token.role = Role.GLUE if named and not is_another else Role.GOODS


_RULES: dict[Role, Callable[[Neighbours, int, Token], None]] = {
    **dict.fromkeys((Role.EMPTY, Role.GONE, Role.FULL, Role.OUT), states.state),
    Role.OUT_OF: states.out_of,
    Role.NO: states.no,
    Role.COPULA: states.copula,
    Role.TOOK: states.filled,
    Role.AFTER: times.after,
    Role.SINCE: times.since,
    Role.WHEN: times.when,
    Role.PLAN: times.had_to,
    Role.QUANTITY: side_figures.beside_another,
    Role.MEASURE: side_figures.measure,
    Role.METER: side_figures.meter,
    Role.ORDERED: side_figures.ordered,
    Role.GREETING: _greeting,
    Role.NEARLY: _nearly,
    Role.SORT: _sort,
}
