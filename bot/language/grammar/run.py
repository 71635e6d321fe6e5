"""Some tokens in a row, as the rules of the grammar look at them."""

from collections.abc import Collection

from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import Role


class Run:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens

    @property
    def roles(self) -> set[Role]:
        return {token.role for token in self.tokens}

    def role(self, index: int) -> Role:
        """Past either end there is a break."""
        return self.tokens[index].role if 0 <= index < len(self.tokens) else Role.BREAK

    def all(self, roles: Collection[Role]) -> list[Token]:
        return [token for token in self.tokens if token.role in roles]

    def first(self, roles: Collection[Role]) -> Token | None:
        for token in self.tokens:
            if token.role in roles:
                return token
        return None

    @property
    def many(self) -> Token | None:
        return next((token for token in self.tokens if token.is_many and token.number), None)

    def has(self, roles: Collection[Role]) -> bool:
        return self.first(roles) is not None

    def free(self, roles: Collection[Role]) -> list[Token]:
        """Those that stand behind no preposition."""
        return [token for token in self.all(roles) if token.bound is None]

    def disown_days(self, index: int) -> None:
        """A day beside that token may be its own, and not the statement's: `Friday's order`."""
        behind = index + 1 + (self.role(index + 1) in (Role.ON, Role.OF, Role.VIA))
        for at in (index - 1, behind):
            if self.role(at) is Role.DATE:
                self.tokens[at].may_be_anothers = True

    def drop_glue(self) -> None:
        kept: list[Token] = []
        after_glue = False
        for token in self.tokens:
            if token.role is Role.COLON and kept:
                kept[-1].heads = True
            elif token.role in (Role.GLUE, Role.COLON, Role.GAP):
                after_glue |= token.role is Role.GLUE
            else:
                token.after_glue |= after_glue
                kept.append(token)
                after_glue = False
        self.tokens = kept
