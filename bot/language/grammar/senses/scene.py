"""Who and what stands around a verb."""

from collections.abc import Collection

from bot.language.grammar.run import Run
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import BRINGERS, HAPPENED, NOUNS, Role

_TOWARDS = (Role.TO, Role.IN, Role.ON, Role.AT)
MISHAPS = {Role.LOSS, Role.LOSS_NOUN, Role.SPOILT}


class Scene:
    """`context` holds the roles of the clause before, if that had no figure."""

    def __init__(self, run: Run, context: Collection[Role]) -> None:
        self.run, self.context = run, set(context)
        self.unsure = Role.WARY if run.has({Role.QUANTITY}) else Role.EVENT

    @property
    def is_said(self) -> bool:
        """Another verb says what happened."""
        return self.run.has(HAPPENED | {Role.GOT}) or bool(self.run.free(NOUNS))

    @property
    def is_brought(self) -> bool:
        is_served = self.run.free({Role.CONSUMER})  # `the bus company filled up 3 trucks`
        named = self.run.all(BRINGERS if is_served else BRINGERS | {Role.SEVERAL})
        is_source = any(token.bound not in (*_TOWARDS, Role.VIA) for token in named)
        return is_source or bool(self.context & {*BRINGERS, Role.RECEIPT, Role.SEVERAL})

    @property
    def is_consumed(self) -> bool:
        run = self.run
        users = run.all({Role.CONSUMER}) + [t for t in run.all({Role.ROAD}) if t.bound]
        users += [t for t in run.all({Role.USE_NOUN}) if t.bound]
        is_user = any(token.bound is not Role.FROM for token in users)
        return is_user or (Role.CONSUMER in self.context and not self.is_brought)

    @property
    def follows_a_mishap(self) -> bool:
        context = self.context
        return bool(context & MISHAPS) or {Role.THING, Role.EVENT} <= context

    def towards(self, roles: Collection[Role]) -> list[Token]:
        return [token for token in self.run.all(roles) if token.bound in _TOWARDS]
