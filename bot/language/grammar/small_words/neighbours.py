"""What the rules for small words know of their clause."""

from bot.language.grammar.run import Run
from bot.language.vocabulary.roles import Role


class Neighbours:
    """`roles` are those that the clause had before any rule changed them."""

    def __init__(self, clause: Run) -> None:
        self.tokens, self.role, self.roles = clause.tokens, clause.role, clause.roles
        self.clause, self.quantities = clause, len(clause.all({Role.QUANTITY}))

    def past(self, index: int, roles: set[Role] | frozenset[Role]) -> int:
        while self.role(index) in roles:
            index += 1
        return index
