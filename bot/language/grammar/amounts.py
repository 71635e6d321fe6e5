"""What the words around a figure do to its size and its unit."""

from dataclasses import replace
from decimal import Decimal

from bot.language.grammar.claims import Claim
from bot.language.grammar.run import Run
from bot.language.grammar.setting import Setting
from bot.language.scanning.quantities import CONTAINERS, with_unit
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import MOVEMENTS, Role
from core.stock.conversion import PERCENT, TURNOUTS, Term
from core.stock.ledger import Kind

_LARGEST_LOAD = {"t": 40, "kg": 40_000, "m3": 40, "L": 45_000}
_LARGEST_FILL = {"t": 15, "kg": 15_000, "m3": 12, "L": 600}  # of a gritter, and of a fuel tank
_MOST_CONTAINERS = 200


def measure(claim: Claim, setting: Setting, previous: Claim | None) -> None:
    segment, statement, quantity = claim.segment, claim.statement, claim.segment.quantity
    units = [token for token in segment.all({Role.UNIT}) if not _is_packing(token, claim)]
    claim.doubts += [token for token in units if quantity.unit not in ("", token.mark)]
    if quantity.sign == "-" and statement.kinds not in ((Kind.USE,), (Kind.LOSS,)):
        claim.doubts.append(segment.figure)
    if quantity.is_multiplied:
        claim.doubts = [token for token in claim.doubts if token.role is not Role.EACH]
    if not quantity.unit and (said := _unit_apart(claim, units, setting)):
        quantity = with_unit(quantity, said)
    elif not quantity.unit:
        unit = "cm" if segment.has({Role.DIP}) or setting.is_dip else ""
        if previous and previous.statement.kinds == statement.kinds:  # `diesel 35%, petrol 60`
            unit = previous.statement.quantity.unit or unit
        if unit and unit not in CONTAINERS:
            others = with_unit(quantity, unit).readings  # no dip has three decimals
            others = others[:1] if unit == "cm" and not quantity.vague else others
            quantity = replace(quantity, readings=(*quantity.readings, *others))
    is_share = quantity.in_words and quantity.unit == PERCENT and not quantity.readings[1:]
    if is_share and segment.has({Role.VESSEL}) and quantity.readings[0][0].number < 100:
        quantity = replace(quantity, vague=False)  # `the tank is at half`
    statement.quantity = quantity
    _mind_loads(claim, setting)


def _mind_loads(claim: Claim, setting: Setting) -> None:
    segment, statement, quantity = claim.segment, claim.statement, claim.statement.quantity
    several = segment.many or setting.several
    is_each = quantity.vague and len(quantity.readings) == 2 > len(set(quantity.readings))
    if several and several.number and is_each:  # the Hungarian `26-26 t`
        statement.quantity = replace(quantity, readings=quantity.readings[:1])
        multiply(claim, several.number)
    elif several and several.number and segment.has({Role.EACH}):
        multiply(claim, several.number)
    elif Kind.COUNT not in statement.kinds and (loads := _loads_before(claim)) > 1:
        if not is_the_whole(claim):
            multiply(claim, loads)
    elif setting.several and _may_be_one_load(claim, setting.several):
        multiply(claim, setting.several.number or 1)


def _unit_apart(claim: Claim, units: list[Token], setting: Setting) -> str:
    """The unit that stands away from a bare figure, unless nobody has so many of it."""
    segment = claim.segment
    is_piecemeal = setting.unit in CONTAINERS and segment.is_product_first is False
    unit = units[0].mark if units else "" if is_piecemeal else setting.unit
    is_too_many = unit in (*CONTAINERS, TURNOUTS) and segment.size > _MOST_CONTAINERS
    is_of_one = units and not segment.has({Role.TOTAL, *MOVEMENTS})  # `the first pallet has 480`
    return "" if is_too_many and not is_of_one else unit


def _may_be_one_load(claim: Claim, loads: Token) -> bool:
    """In `2 trucks came, 24 t`, unlike `…, 56 t`, which no truck holds, and `…, 24 t in all`."""
    quantity, segment = claim.statement.quantity, claim.segment
    is_total = quantity.is_multiplied or segment.has({Role.TOTAL, Role.SEVERAL})
    is_brought = loads.role is Role.SEVERAL and claim.statement.kinds[0] is Kind.RECEIPT
    return is_brought and (loads.number or 0) > 1 and not (is_total or is_the_whole(claim))


def is_the_whole(claim: Claim) -> bool:
    """Of several loads or boxes: it is said to be, or no one vehicle holds so much."""
    segment, said = claim.segment, claim.statement
    if segment.has({Role.EACH}):
        return False
    largest = _LARGEST_FILL if said.kinds[0] is Kind.USE else _LARGEST_LOAD
    is_large = segment.size > largest.get(said.quantity.unit, segment.size)
    return is_large or segment.figure.is_whole or segment.has({Role.TOTAL})


def mind_later_loads(claim: Claim, clause: Run) -> None:
    """`received 24 t, 2 trucks`."""
    loads = clause.many
    is_theirs = clause.roles <= {Role.SEVERAL, Role.EACH, Role.WAS, Role.RECEIPT}
    if (
        loads
        and is_theirs
        and not claim.statement.quantity.vague
        and _may_be_one_load(claim, loads)
    ):
        multiply(claim, loads.number or 1)


def multiply(claim: Claim, loads: Decimal | int) -> None:
    """Without an "each", the figure may be the total already."""
    quantity = claim.statement.quantity
    times = tuple(tuple(Term(t.number * loads, t.unit) for t in a) for a in quantity.readings)
    if claim.segment.has({Role.EACH}):
        claim.doubts = [token for token in claim.doubts if token.role is not Role.EACH]
        claim.statement.quantity = replace(quantity, readings=times)
    else:
        claim.statement.quantity = replace(
            quantity, readings=(*quantity.readings, *times), vague=True
        )


def _is_packing(token: Token, claim: Claim) -> bool:
    """`a pallet with 800 clips` and `1200 in the box` count clips."""
    segment, unit = claim.segment, token.mark
    if token.bound not in (None, Role.OF) and unit in (*CONTAINERS, TURNOUTS):
        return True
    is_counted = segment.quantity.unit or segment.is_product_first is False
    return unit in CONTAINERS and bool(is_counted) and not segment.has({Role.REFERENCE})


def _loads_before(claim: Claim) -> int:
    """`2 trucks 30 t` may be 60 t, unlike `2 trucks brought 60 t` and `60 t in 2 trucks`."""
    segment, several = claim.segment, claim.segment.first({Role.SEVERAL})
    if several is None or not segment.before(several) or segment.has({Role.TOTAL}):
        return 0
    if several.bound is Role.VIA and not segment.figure.bound:
        return 0
    between = (t for t in segment.all(MOVEMENTS) if segment.before(t) and t.start > several.start)
    return 0 if any(between) and not segment.figure.bound else several.number or 0
