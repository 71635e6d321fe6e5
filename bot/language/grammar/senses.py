"""Settles a verb that has two senses by who did it, and where the stock went.

`dumped 48 t in the dome` is a delivery, `put 40 L in the generator` is use, and `dumped 4 t` is
asked about.
"""

from collections.abc import Callable, Collection

from bot.language.grammar.run import Run
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOVEMENTS,
    NOUNS,
    STORES,
    THINGS,
    Role,
)
from core.stock.conversion import TURNOUTS
from core.stock.ledger import Kind

_TOWARDS = (Role.TO, Role.IN, Role.ON, Role.AT)
_CAN_BE_WET = THINGS - {Role.PERSON} | {Role.REMARK}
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
_TELLING = COUNTED | {Role.HINT, Role.BROKEN, Role.OUT, Role.TOOK, *MOVEMENTS}
_MISHAPS = {Role.LOSS, Role.LOSS_NOUN, Role.SPOILT}
_NOT_A_ROUND = {Role.THING, Role.UNKNOWN, Role.OTHERS, Role.WARY}
_LEANINGS = {
    **dict.fromkeys((Role.CAME, Role.FILLED, Role.POURED, Role.GAVE_US), Kind.RECEIPT),
    **dict.fromkeys((Role.USE, Role.OUT, Role.TOOK, Role.DID, Role.TRANSFER), Kind.USE),
    **dict.fromkeys((Role.BROKEN, Role.SPOILT), Kind.LOSS),
}


def settle_verbs(run: Run, context: Collection[Role] = ()) -> None:
    """`context` holds the roles of the clause before, if that had no figure."""
    _join_split_verbs(run)
    senses = _Senses(run, context)
    rules: dict[Role, Callable[[int], Role]] = {
        Role.CAME: senses.came,
        Role.OUT: senses.out,
        Role.FILLED: senses.filled,
        Role.POURED: senses.poured,
        Role.TOOK: senses.took,
        Role.BROKEN: senses.broken,
        Role.SPOILT: senses.spoilt,
        Role.GAVE_US: senses.gave_us,
        Role.TRANSFER: senses.gave,
        Role.COMES_TO: senses.comes_to,
        Role.CHANGED: lambda _: senses.unsure,
        Role.DID: senses.did,
        Role.GOT: senses.got,
        Role.USE: senses.used,
        Role.RECEIPT: senses.delivered,
    }
    for index, token in enumerate(run.tokens):
        if rule := rules.get(token.role):
            token.leaning, token.role = _LEANINGS.get(token.role), rule(index)
    _drop_circumstances(run)
    _settle_coming_back(run)
    is_bare = run.has({Role.QUANTITY}) and not run.has({*COUNTING, *MOVEMENTS, Role.WARY})
    goal = next((t for t in run.all({Role.CONSUMER}) if t.bound is Role.TO), None)
    source = next((t for t in run.all({Role.SUPPLIER}) if t.bound is Role.FROM), None)
    is_bare &= not (source and run.has({Role.EVENT, Role.LABEL, Role.THING}))
    if is_bare and goal:  # `850 clips to production`
        run.tokens.append(Token(Role.USE_NOUN, goal.end, goal.end))
    elif is_bare and source and not context:  # `600 clips from the supplier`
        run.tokens.append(Token(Role.RECEIPT_NOUN, source.end, source.end))
    run.drop_glue()


def _join_split_verbs(run: Run) -> None:
    """In the Thai "get salt come" and "truck take salt come", the last word says which way."""
    for index, token in enumerate(run.tokens):
        if (run.role(index + 1), run.role(index + 2)) == (Role.PRODUCT, Role.CAME):
            is_carried = (token.shade, run.tokens[index + 2].shade) == ("carried", "hither")
            if token.shade == "obtained" or (is_carried and run.free(BRINGERS)):
                token.role = Role.GLUE


def _drop_circumstances(run: Run) -> None:
    """In `spilt 40 L during the delivery`, the delivery is not what is reported."""
    verbs = run.all(HAPPENED | {Role.GOT, Role.COUNT})
    moved = {MOVEMENTS[verb.role] for verb in verbs if verb.role in HAPPENED}
    figure = run.first({Role.QUANTITY})
    for noun in run.all(NOUNS):
        others = [t for t in (*verbs, *run.free(NOUNS), *run.free(COUNTED)) if t is not noun]
        is_for = noun.bound in (Role.TO, Role.VIA, Role.FROM)
        at = run.tokens.index(noun)
        is_other = bool(moved) and MOVEMENTS[noun.role] not in moved
        if is_other and figure and Kind.RECEIPT not in moved and _is_its_end(noun, figure, moved):
            continue
        is_its_name = noun.bound in (Role.OF, Role.AT) and run.role(at - 1) is Role.QUANTITY
        if is_its_name and not moved:
            continue  # `we are at 35 t of usage`
        if moved or (noun.bound and others and not (is_for and run.has(COUNTED))):
            if is_other and {noun.bound, run.tokens[at - 1].bound} & {Role.OF, Role.FROM}:
                run.disown_days(at)
            noun.role = Role.GLUE
        elif figure and (is_for or _is_beside_a_level(noun, run)):
            noun.role = Role.WARY  # `40 t for spreading`


def _is_beside_a_level(noun: Token, run: Run) -> bool:
    """`at delivery it was 5200`, `despite the loss we have 410`."""
    return run.has({Role.WAS} if noun.bound is Role.AT else HINTS if noun.bound is Role.ON else ())


def _is_its_end(noun: Token, figure: Token, moved: set[Kind]) -> bool:
    """`booked out 75 as scrap`, `lost 500 L of diesel sales`."""
    if noun.role is Role.LOSS_NOUN:
        return noun.bound in (None, Role.VIA, Role.IN, Role.TO)
    is_behind = noun.bound is None and noun.start > figure.start and not noun.after_glue
    return noun.role is Role.USE_NOUN and Kind.LOSS in moved and is_behind


def _settle_coming_back(run: Run) -> None:
    """`rentré 3 t avec l'épandeuse` is no delivery."""
    if run.has(BRINGERS) or not any(t.shade == "with" for t in run.all({Role.CONSUMER})):
        return
    for verb in run.all({Role.RECEIPT}):
        if verb.shade == "back":
            verb.role = Role.UNUSED


class _Senses:
    def __init__(self, run: Run, context: Collection[Role]) -> None:
        self._run, self._context = run, set(context)
        self.unsure = Role.WARY if run.has({Role.QUANTITY}) else Role.EVENT

    @property
    def _is_said(self) -> bool:
        """Another verb says what happened."""
        return self._run.has(HAPPENED | {Role.GOT}) or bool(self._run.free(NOUNS))

    @property
    def _is_brought(self) -> bool:
        is_served = self._run.free({Role.CONSUMER})  # `the bus company filled up 3 trucks`
        named = self._run.all(BRINGERS if is_served else BRINGERS | {Role.SEVERAL})
        is_source = any(token.bound not in (*_TOWARDS, Role.VIA) for token in named)
        return is_source or bool(self._context & {*BRINGERS, Role.RECEIPT, Role.SEVERAL})

    @property
    def _is_consumed(self) -> bool:
        run = self._run
        users = run.all({Role.CONSUMER}) + [t for t in run.all({Role.ROAD}) if t.bound]
        users += [t for t in run.all({Role.USE_NOUN}) if t.bound]
        is_user = any(token.bound is not Role.FROM for token in users)
        return is_user or (Role.CONSUMER in self._context and not self._is_brought)

    @property
    def _follows_a_mishap(self) -> bool:
        context = self._context
        return bool(context & _MISHAPS) or {Role.THING, Role.EVENT} <= context

    def _towards(self, roles: Collection[Role]) -> list[Token]:
        return [token for token in self._run.all(roles) if token.bound in _TOWARDS]

    def got(self, index: int) -> Role:
        """`got spilt`, `8 clips got scratched`."""
        run = self._run
        is_passive = run.role(index + 1) is Role.SPOILT and run.role(index + 2) not in _NAMES
        is_mishap = run.role(index + 1) is Role.LOSS_NOUN  # `got a leak of 80 L`
        return Role.GLUE if run.has(HAPPENED) or is_passive or is_mishap else Role.GOT

    def delivered(self, index: int) -> Role:
        """What we brought to the line, or to a customer, is gone."""
        run = self._run
        if run.tokens[index].shade != "delivers" or run.has(BRINGERS) or self._is_brought:
            return Role.RECEIPT
        goals = {token.role for token in run.tokens if token.bound in (Role.TO, Role.AT)}
        if Role.CONSUMER in goals and not run.has({Role.UNKNOWN}):
            return Role.USE
        is_elsewhere = goals & {Role.UNKNOWN, Role.ROAD} and not goals & STORES
        return self.unsure if is_elsewhere and run.has({Role.QUANTITY}) else Role.RECEIPT

    def used(self, index: int) -> Role:
        """`the hose leaked, 20 L went`."""
        is_weak = self._run.tokens[index].shade == "went"
        return self.unsure if is_weak and self._follows_a_mishap else Role.USE

    def came(self, index: int) -> Role:
        run = self._run
        if run.has({Role.RECEIPT_NOUN}) and not run.has(HAPPENED):
            return Role.RECEIPT
        if run.has({Role.USE, Role.LOSS}):  # `used 40 t of what came on Friday`
            run.disown_days(index)
        if self._is_said or run.has(
            {Role.TOOK, Role.POURED, Role.FILLED, Role.OUT, Role.COUNT, Role.DIP}
        ):
            return Role.GLUE
        others = run.roles | (self._context - {Role.EVENT, Role.THING, Role.ROAD})
        if run.role(index + 1) is Role.REFERENCE:  # `binnen 20 min`
            return self.unsure
        if others & {Role.CONSUMER, Role.OTHERS, Role.EVENT, Role.THING, Role.ROAD}:
            return self.unsure
        if self._is_brought or (run.has(_NAMES) and not run.free({Role.REMARK})):
            return Role.RECEIPT
        return self.unsure if run.free(THINGS | {Role.REMARK, Role.UNKNOWN}) else Role.RECEIPT

    def out(self, index: int) -> Role:
        """`salt out 25`, `25 t out`. Elsewhere it only says which way."""
        run, token = self._run, self._run.tokens[index]
        if self._is_said or run.has({Role.TOOK, Role.POURED}):
            return Role.GLUE
        is_told = run.has({Role.QUANTITY}) or token.heads
        if Role.VESSEL in self._context and run.roles <= {Role.QUANTITY, Role.OUT}:
            return self.unsure  # `300 t in the shed and 150 t out`
        if run.role(index - 1) is Role.UNKNOWN or self._follows_a_mishap:
            return self.unsure  # it may belong to that unknown verb
        is_plain = all(
            t.role in _WENT_OUT
            or (t.bound and t.number)
            or (t.bound is Role.FROM and t.role in STORES)
            for t in run.tokens
        )
        is_plain &= not any(token.bound for token in run.all({Role.QUANTITY}))
        return Role.USE if is_told and (is_plain or self._is_consumed) else self.unsure

    def filled(self, index: int) -> Role:
        if self._is_said:
            return Role.GLUE
        if self._is_consumed:
            return self.unsure if self._is_brought else Role.USE
        is_doubtful = self._run.free({Role.THING, Role.OTHERS}) or self._towards(THINGS)
        return self.unsure if is_doubtful else Role.RECEIPT

    def poured(self, index: int) -> Role:
        if self._is_said:
            return Role.GLUE
        if self._is_consumed:
            is_spilt = self._towards({Role.ROAD}) or (
                self._towards({Role.THING, Role.UNKNOWN}) and not self._towards({Role.CONSUMER})
            )
            return self.unsure if self._is_brought or is_spilt else Role.USE
        is_stored = self._towards(STORES | {Role.STOCK}) and not self._run.all({Role.SPOILT})
        onto = [t for t in self._towards({Role.THING, Role.CARRIER}) if t.bound is not Role.AT]
        is_lost = onto or self._run.has({Role.OTHERS})
        return Role.RECEIPT if (is_stored or self._is_brought) and not is_lost else self.unsure

    def took(self, index: int) -> Role:
        run = self._run
        if self._is_said:  # but `the delivery of 60 t went from the mine` has not come
            is_a_noun = run.roles & set(MOVEMENTS) == {Role.RECEIPT_NOUN}
            is_subject = (
                is_a_noun and run.all({Role.RECEIPT_NOUN})[0].start < run.tokens[index].start
            )
            return self.unsure if is_subject and not self._towards(STORES) else Role.GLUE
        if run.has({Role.FROM_SITE}) or run.has({Role.TO_SITE}):
            return Role.TRANSFER
        is_drawn = any(t.bound is Role.FROM for t in run.all({Role.STOCK}))
        is_drawn |= run.has({Role.OUT}) and run.has({Role.PRODUCT})
        is_drawn |= Role.ROAD in self._context and not self._context & (_MISHAPS | _NOT_A_ROUND)
        is_drawn |= Role.USE in self._context  # `salted the bridges, that took 14 t`
        if (self._is_consumed or is_drawn) and not (self._is_brought or run.has({Role.SITE})):
            return Role.USE
        is_stored = self._is_brought and self._towards({*STORES, Role.PRODUCT})
        return Role.RECEIPT if is_stored or self._fills_the_store(index) else self.unsure

    def _fills_the_store(self, index: int) -> bool:
        """`put 1500 into stock`, `filled the diesel tank with 9000 L`."""
        run = self._run
        if run.has({*THINGS, Role.SITE}) or any(t.bound is Role.FROM for t in run.tokens):
            return False
        is_filled = (run.role(index + 1), run.role(index + 2)) == (Role.PRODUCT, Role.VESSEL)
        is_filled &= any(token.bound is Role.VIA for token in run.all({Role.QUANTITY}))
        return is_filled or any(token.bound is Role.TO for token in run.all({Role.STOCK}))

    def broken(self, index: int) -> Role:
        """`25 clips broken` is a loss. `pump 3 broken` is not."""
        run = self._run
        if run.has({Role.LOSS}) or run.free({Role.LOSS_NOUN}):
            return Role.GLUE
        near = {run.role(index + step) for step in (-2, -1, 1, 2)}
        is_thing = run.role(index - 1) in THINGS | STORES and not run.tokens[index - 1].bound
        is_named = Role.PRODUCT in near or run.role(0) is Role.PRODUCT
        if is_thing and not (Role.QUANTITY is run.role(index + 1) and is_named):
            return Role.EVENT
        is_loss = run.has({Role.QUANTITY}) and not (self._is_said or run.has(COUNTED))
        return Role.LOSS if is_loss else Role.SPOILT

    def spoilt(self, index: int) -> Role:
        """`wrote off 3 t of wet salt`, `on wet roads`."""
        run = self._run
        is_of_a_thing = {run.role(index - 1), run.role(index + 1)} & _CAN_BE_WET
        is_lost = run.has({Role.LOSS, Role.LOSS_NOUN, Role.RETURNED, Role.BROKEN})
        return Role.GLUE if is_lost or is_of_a_thing else Role.SPOILT

    def gave(self, index: int) -> Role:
        """`lent Geel 25 t` is a transfer, and `sent 300 to the line` is use."""
        run = self._run
        if run.has({Role.TO_SITE, Role.FROM_SITE}):
            return Role.TRANSFER
        if run.role(index + 1) is Role.SITE and run.role(index + 2) in (*_NAMES, *STORES):
            run.tokens[index + 1].role = Role.TO_SITE
            return Role.TRANSFER
        if run.has(HAPPENED - {Role.TRANSFER}) or (run.has({Role.CAME}) and not self._is_consumed):
            return Role.GLUE
        if run.has({Role.CONSUMER}) and self._is_consumed and not self._is_brought:
            return Role.USE
        is_delivered = run.tokens[index].shade == "delivers" and run.role(index - 1) is Role.CARRIER
        if is_delivered and run.roles <= _DELIVERED:
            return Role.RECEIPT
        is_elsewhere = any(t.bound is Role.TO for t in run.all({Role.UNKNOWN}))
        return Role.TRANSFER if is_elsewhere else self.unsure

    def gave_us(self, index: int) -> Role:
        """`Geel sent us 20 t`. Without a site it may be under way."""
        run = self._run
        sites = run.all({Role.SITE, Role.FROM_SITE})
        if len(sites) == 1 and sites[0].start < run.tokens[index].start:
            sites[0].role = Role.FROM_SITE
        return Role.RECEIPT if sites or self._is_said else self.unsure

    def comes_to(self, index: int) -> Role:
        """`the count came to 4,987`; `measured the pile, it came to 465`."""
        if self._run.has(_TELLING) or not self._run.has({Role.QUANTITY}):
            return Role.GLUE
        is_moved = self._context & {*MOVEMENTS, *BRINGERS}
        is_counted = self._context & COUNTED
        return Role.COUNT if is_counted else Role.TOTAL if is_moved else Role.WARY

    def did(self, index: int) -> Role:
        """`did 2 turnouts`, `did a count`."""
        run = self._run
        if any(t.quantity and t.quantity.unit == TURNOUTS for t in run.tokens):
            return Role.GLUE if run.has(COUNTED) else Role.USE
        if run.has(COUNTED | set(MOVEMENTS)):
            return Role.GLUE
        near = (t.quantity for t in run.tokens[max(0, index - 1) : index + 2] if t.quantity)
        is_bulk = any(quantity.unit in ("t", "L") for quantity in near)
        is_its_object = any(t.start > run.tokens[index].start for t in run.all({Role.PRODUCT}))
        is_its_object |= (
            run.role(index - 1) is Role.PRODUCT and run.role(index - 2) is Role.QUANTITY
        )
        is_told = (run.has({Role.HAVE}) or is_its_object) and run.tokens[
            index
        ].shade == "turned_over"
        is_told &= (
            not run.has({*STORES, *BRINGERS, Role.UNIT, *COUNTING - {Role.HAVE}})
            and not self._context & COUNTED
        )
        is_told &= all(token.bound in (None, Role.OF) for token in run.all({Role.PRODUCT}))
        is_spread = run.role(index + 1) is Role.QUANTITY and self._towards({Role.ROAD})
        return Role.USE if is_spread or (is_bulk and is_told) else Role.EVENT  # `we've done 615 L`
