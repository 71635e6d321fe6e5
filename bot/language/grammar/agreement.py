"""Makes the statements of one message agree with each other."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from datetime import date
from itertools import pairwise

from bot.language.grammar.amounts import is_the_whole, multiply
from bot.language.grammar.balances import with_balances_in_order
from bot.language.grammar.claims import Claim
from bot.language.grammar.sequence import order
from bot.language.grammar.sharing import for_each_product
from bot.language.grammar.totals import said_again
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Quantity
from bot.language.statement import Statement
from bot.language.vocabulary.roles import STORES, Role
from core.stock.conversion import PERCENT, TURNOUTS
from core.stock.ledger import Kind

_FEW = 20
_MOST_RACKS = 4  # of one product; a higher number only says where it is kept


def reconciled(claims: list[Claim], units: frozenset[str], today: date) -> list[Claim]:
    """Without those that others have taken in. `units` are those that stock is kept in."""
    claims = with_balances_in_order(for_each_product(claims))
    _doubt_stray_numbers(claims)
    _share_the_only_site(claims)
    _share_the_only_product(claims)
    _name_tanks(claims)
    dropped = {*_packings(claims, units), *said_again(claims)}
    claims = [claim for claim in claims if claim not in dropped]
    for index, claim in enumerate(claims):
        claim.statement.parts = (2 * index,)  # an odd part comes just after the one before it
    for same_time in _by_stock(claims, lambda said: (said.when.days, said.when.clock)):
        dropped |= {*_merged_counts(same_time), *_restated_turnouts(same_time)}
        _check_counts([claim for claim in same_time if claim not in dropped])
    claims = [claim for claim in claims if claim not in dropped]
    for same_day in _by_stock(claims, lambda said: said.when.days or (today,)):
        order(same_day)
    return claims


def _share_the_only_site(claims: list[Claim]) -> None:
    """`diesel 8200, petrol 6100 at Harbour`."""
    named = {claim.statement.sites for claim in claims if claim.statement.sites}
    for claim in claims if len(named) == 1 else ():
        claim.statement.sites = next(iter(named))


def _share_the_only_product(claims: list[Claim]) -> None:
    """`received 3000 L, so diesel is now at 9000`."""
    named = {c.statement.products for c in claims if c.statement.products and not c.statement.mood}
    for claim, following in pairwise(claims) if len(named) == 1 else ():
        is_moved = claim.is_firm and Kind.COUNT not in claim.statement.kinds and not claim.doubts
        is_result = following.statement.kinds == (Kind.COUNT,) and following.segment.has({Role.NOW})
        if is_moved and is_result and not claim.statement.products:
            claim.statement.products = following.statement.products
        elif claim.segment.is_placed and following.segment.is_placed:  # `big tank 5000, small …`
            claim.statement.products = claim.statement.products or following.statement.products


def _doubt_stray_numbers(claims: list[Claim]) -> None:
    """`2 consignments came, 480 pcs`, `fed station 14 with 500`: one movement, not two."""
    for stray, claim in pairwise(claims):
        first, said = stray.statement, claim.statement
        is_small = stray.segment.size <= _FEW and stray.segment.size * 5 < claim.segment.size
        is_bare = first.quantity.unit in ("", PERCENT) and not first.quantity.sign
        is_same = first.kinds[0] is said.kinds[0] is not Kind.COUNT and claim.joined_by != "and"
        is_same &= first.products in (said.products, frozenset())
        is_a_label = not claim.joined_by and not stray.segment.has({Role.DATE})  # `load 7731 600`
        if (is_small or is_a_label) and is_bare and is_same and not claim.segment.has({Role.DATE}):
            stray.doubts = stray.doubts or [stray.segment.figure]


def _name_tanks(claims: list[Claim]) -> None:
    for claim in claims:
        statement, vessel = claim.statement, claim.segment.first({Role.NUMBERED_VESSEL})
        if vessel and vessel.number is not None and Kind.COUNT in statement.kinds:
            statement.tanks = (vessel.number,) * len(statement.quantity.readings[0])
            # `silo 1 300` may leave out silo 2. `tank 1 diesel 8200` says whose tank that is.
            segment = claim.segment
            is_its_own = segment.role(segment.tokens.index(vessel) + 1) is Role.PRODUCT
            is_named = vessel.heads or statement.quantity.unit == "L"  # `tank 1 has 900 L diesel`
            is_its_own |= is_named and segment.is_product_first is False and segment.before(vessel)
            is_its_own |= vessel.shade == "address" and vessel.number > _MOST_RACKS
            statement.is_part = not (is_its_own or segment.has({Role.TOTAL}))


def _packings(claims: list[Claim], units: frozenset[str]) -> Iterable[Claim]:
    """In `2 pallets came in, 960 pcs in all`, the second figure is what the first came to."""
    for packing, content in pairwise(claims):
        packed, said = packing.statement, content.statement
        is_packing = packed.quantity.unit in set(CONTAINERS) - units and not packed.mood
        has_the_verb = content.is_firm and packing.is_bare and not content.joined_by
        is_content = (has_the_verb or not content.is_firm) and said.quantity.unit not in CONTAINERS
        if is_packing and is_content and (packed.products or said.products) == said.products:
            if not has_the_verb:
                said.kinds, said.when, said.returned = packed.kinds, packed.when, packed.returned
            if packed.quantity.unit == "loads" and not packing.is_firm:  # stock is not kept in them
                said.kinds = (Kind.RECEIPT, *said.kinds)
            doubts = {*packing.doubts, *content.doubts} - {c.segment.figure for c in claims}
            content.doubts = [
                token for token in doubts if token.role not in (Role.TOTAL, Role.UNIT)
            ]
            content.merged += packing.segment.tokens
            boxes = packed.quantity.readings[0][0].number
            if boxes != 1 and not is_the_whole(content):
                multiply(content, boxes)
            yield packing
        elif is_packing and packed.products == said.products and _may_be_its_content(content):
            said.kinds = (*packed.kinds, *said.kinds)


def _may_be_its_content(claim: Claim) -> bool:
    """`20 boxes came, that makes 800`."""
    is_stock = claim.segment.has({*STORES, Role.STOCK, Role.NOW, Role.STILL})
    is_sum = claim.segment.is_product_first is None and claim.statement.kinds == (Kind.COUNT,)
    return is_sum and not is_stock


def _by_stock(
    claims: list[Claim], time_of: Callable[[Statement], Hashable]
) -> Iterable[list[Claim]]:
    groups = defaultdict(list)
    for claim in claims:
        s = claim.statement
        is_stock = s.anchored or claim.is_likely or not claim.doubts or claim.segment.is_placed
        # `300 in the barn and 150 outside`, unlike `pumps 5 and 6`
        is_stock |= claim.joined_by == "and" and len(claim.segment.tokens) > 1
        if s.products and not (s.mood or claim.is_aside) and is_stock:
            groups[s.sites, s.products, time_of(s)].append(claim)
    return groups.values()


def _merged_counts(claims: list[Claim]) -> Iterable[Claim]:
    """Counts of one stock point on one day with no movement between are one count."""
    count = None
    for claim in claims:
        if any(token.shade == "capacity" for token in claim.segment.tokens):
            continue  # `the shed holds 1200, but there is only 340`
        if Kind.COUNT not in claim.statement.kinds:
            count = None
        elif count is None or count.opens_a_balance:
            count = claim
        elif count.statement.sequence == "first" and not count.doubts and not claim.doubts:
            yield count  # `was 500, now 420`
            count = claim
        elif (count.is_firm and count.statement.kinds != claim.statement.kinds[:1]) or (
            claim.is_firm and count.statement.kinds[0] is not Kind.COUNT
        ):
            count = claim if claim.is_firm else count  # the other is likelier a movement
        else:
            _merge(count, claim)
            yield claim


def _merge(claim: Claim, other_claim: Claim) -> None:
    """Two numbered silos add up. Otherwise the two figures are rivals."""
    count, other = claim.statement, other_claim.statement
    ours, theirs = count.quantity, other.quantity
    sums = tuple(dict.fromkeys(ours.readings[n] + theirs.readings[n] for n in (0, -1)))
    if count.tanks and other.tanks and other.tanks[0] not in count.tanks:
        count.quantity = Quantity(sums, vague=ours.vague or theirs.vague)
        count.tanks += other.tanks
    elif ours.readings != theirs.readings and any(t.number for t in sums[0]):
        rivals = (*ours.readings[:9], *theirs.readings, *sums[: not ours.vague])
        count.quantity, count.tanks = replace(ours, readings=rivals, vague=True), ()
    count.is_part &= ours.readings == count.quantity.readings
    count.kinds = tuple(dict.fromkeys((*count.kinds, *other.kinds)))
    claim.doubts = claim.doubts or other_claim.doubts
    claim.merged += other_claim.segment.tokens


def _restated_turnouts(claims: list[Claim]) -> Iterable[Claim]:
    """`did 2 turnouts, used 70 t` is one use, and the weighed figure is the better one."""
    uses = [claim for claim in claims if claim.statement.kinds[0] is Kind.USE]
    turnouts = [claim for claim in uses if claim.statement.quantity.unit == TURNOUTS]
    return turnouts if len(turnouts) < len(uses) else ()


def _check_counts(claims: list[Claim]) -> None:
    """In `received 90, 30 left`, what is left is of the order, for the stock holds the 90."""
    for receipt, count in pairwise(claims):
        came, left = receipt.statement.quantity, count.statement.quantity
        is_pair = (receipt.statement.kinds, count.statement.kinds) == (
            (Kind.RECEIPT,),
            (Kind.COUNT,),
        )
        is_alike = came.unit == left.unit or (not left.unit and len(left.readings) == 1)
        is_less = left.readings[0][0].number < came.readings[-1][0].number
        if is_pair and is_alike and is_less and not receipt.statement.returned:
            count.doubts.append(count.segment.figure)
