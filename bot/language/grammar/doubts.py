"""Which of a segment's own words could change what it says.

The fewer words say what happened, the less is passed over. Beside `we spread 40 t`, a road or a
driver is of no account. Beside `40 t`, it may be the whole point.
"""

from itertools import pairwise, takewhile

from bot.language.grammar.claims import Claim
from bot.language.grammar.segments import Segment
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOVEMENTS,
    PARTIES,
    STORES,
    THINGS,
    UNCLEAR,
    Role,
)
from core.stock.ledger import Kind

_CORE = (Role.PRODUCT, Role.QUANTITY)
_MOST_UNKNOWN, _SHORTEST_SENTENCE = 2, 5
_SMALL, _MOST_HALLS = 100, 10
_BY_PARTY = {Role.CONSUMER: Kind.USE, Role.ROAD: Kind.USE} | dict.fromkeys(BRINGERS, Kind.RECEIPT)
_TAKEN = (Role.USE, Role.LOSS)
_PART_OF = (Role.ON, Role.IN, Role.OF)
_PLACING = (Role.TO, Role.IN, Role.ON, Role.AT)


def own_doubts(claim: Claim) -> list[Token]:
    segment, kinds = claim.segment, claim.statement.kinds
    doubts = [
        token
        for index, token in enumerate(segment.tokens)
        if (token.role in UNCLEAR and not _is_bystander(claim, index))
        or (token.role in THINGS | {Role.VESSEL} and _may_be_what_is_counted(segment, index))
    ]
    if Kind.COUNT in kinds:
        doubts += _of_a_count(claim)
    else:
        doubts += _of_a_movement(segment, kinds)
        doubts += _of_any_movement(segment)
    return [*doubts, *segment.doubts]


def lean(claim: Claim) -> None:
    """What puts a figure without a verb in doubt also shows what it is likeliest to be."""
    statement = claim.statement
    if statement.kinds != (Kind.COUNT,) or claim.segment.has(COUNTING - {Role.HAVE, Role.WAS}):
        return
    kinds = [token.leaning for token in claim.doubts]
    kinds += [_BY_PARTY.get(token.role) for token in claim.doubts]
    if likeliest := next(filter(None, kinds), None):
        statement.kinds = (likeliest, Kind.COUNT)


def small_talk(claim: Claim) -> list[Token]:
    """`we are 4 today`: a small number in a sentence in which nothing speaks of stock."""
    segment, quantity = claim.segment, claim.segment.quantity
    if quantity.unit or segment.has({Role.PRODUCT, *STORES, *COUNTED, *MOVEMENTS}):
        return []
    is_sentence = segment.has({Role.HINT, Role.HAVE, Role.WAS}) or segment.figure.after_glue
    return [segment.figure] if is_sentence and 0 < quantity.readings[0][0].number < _SMALL else []


def _is_bystander(claim: Claim, index: int) -> bool:
    """An unknown word is passed over only where it names who or where: `received 120 from Acme`,
    `Assembly used 96 clips`. Next to the figure or the product it may be what was counted."""
    segment, token = claim.segment, claim.segment.tokens[index]
    is_named = segment.has({Role.PRODUCT})
    is_told = segment.has({*MOVEMENTS, Role.COUNT}) or claim.inherits
    if token.role is Role.PRICE:  # `sold 1115 L at a price of 1.80`
        return segment.has(HAPPENED) and segment.role(index - 1) is Role.REFERENCE
    if token.role is Role.PERIOD:  # `3270 left, good for 4 days`
        return token.is_many and token.bound is Role.VIA and segment.has(COUNTED)
    if token.role is Role.GOODS:
        is_its_cause = segment.has({Role.LOSS}) and not segment.before(token)
        return is_told and (is_named or is_its_cause) and token.bound in (*_PLACING, Role.VIA)
    if token.role is not Role.UNKNOWN or token.is_grave or not is_told:
        return False
    if not token.bound and any(t.shade == "sold" for t in segment.tokens[index + 1 : index + 3]):
        return False  # `Zorp sold 9000 L` may be the supplier
    if token.bound is Role.TO and segment.role(index + 1) is Role.QUANTITY:
        return (
            token.is_proper or segment.role(index - 1) not in THINGS
        )  # `used the loader to zorp 40 t`
    if token.bound in _PLACING:  # but `300 left to zorp` is a job
        is_counted = not (segment.has(MOVEMENTS) or claim.inherits or token.is_proper)
        return not (is_counted and token.bound in (Role.AT, Role.TO) and not segment.before(token))
    if token.bound is Role.VIA and _may_be_its_label(segment, index):
        return False
    if token.bound is Role.OF:  # `30 t de sable`, but `le camion d'Esco`
        is_owner = segment.role(index - 1) in THINGS | STORES
        return is_owner or (
            token.is_proper and (is_named or segment.role(index - 1) is not Role.QUANTITY)
        )
    if token.bound:
        return is_named or token.is_proper or not segment.before(token)
    return _describes_a_thing(segment, index) or _is_apart(segment, index)


def _is_apart(segment: Segment, index: int) -> bool:
    """From the verb, the figure and the product, which between them say all that is recorded."""
    token, is_named = segment.tokens[index], segment.has({Role.PRODUCT})
    before, behind = segment.role(index - 1), segment.role(index + 1)
    if not segment.has(HAPPENED | {Role.COUNT}) or before in (*_CORE, Role.HAVE):
        return False
    if token.is_proper or (behind is Role.HAVE and segment.has(HAPPENED)):
        is_its_name = behind is (Role.PRODUCT if is_named else Role.QUANTITY)
        return not is_its_name or segment.tokens[index + 1].after_glue
    if behind in _CORE or (before in HAPPENED and not token.after_glue):  # `pulled away`
        return False
    if len(segment.all({Role.UNKNOWN})) > _MOST_UNKNOWN:
        return False
    # With no product named it may be one, unless it comes in a sentence, far from the figure.
    is_sentence = len(segment.tokens) >= _SHORTEST_SENTENCE and bool(segment.quantity.unit)
    return is_named or (is_sentence and index > 0 and segment.has(HAPPENED))


def _may_be_its_label(segment: Segment, index: int) -> bool:
    """`housings for model 308 received`."""
    is_next = segment.role(index + 1) is Role.QUANTITY and not segment.figure.after_glue
    return is_next and not segment.quantity.unit and segment.role(index + 2) is not Role.PRODUCT


def _describes_a_thing(segment: Segment, index: int) -> bool:
    """`a kunszentmiklósi úton`."""
    end, following = segment.tokens[index].end, segment.tokens[index + 1 : index + 2]
    places = (t for t in following if t.role in (Role.ROAD, Role.CONSUMER) and t.bound)
    return any(place.start <= end + 1 for place in places)


def _may_be_what_is_counted(segment: Segment, index: int) -> bool:
    """`12 diesel filters`, `2 new drivers`."""
    token = segment.tokens[index]
    if token.bound not in (None, Role.OF) or token.number is not None or token.after_glue:
        return False
    if segment.quantity.unit not in ("", "pcs") or token.role in (Role.SUPPLIER, Role.ROAD):
        return False
    before, behind = segment.role(index - 1), segment.role(index + 1)
    if token.role is Role.VESSEL:  # `20 salt bins`
        is_after = not segment.is_product_first and not segment.quantity.in_words
        return before is Role.PRODUCT and is_after
    if before is Role.PRODUCT and token.role is Role.THING:
        return True
    if behind is Role.PRODUCT and segment.role(index - 1) is Role.QUANTITY:
        return True
    return not segment.before(token) and before in (*_CORE, Role.ADJECTIVE)


def _before_the_figure(segment: Segment) -> Role:
    return segment.role(segment.tokens.index(segment.figure) - 1)


def _of_a_count(claim: Claim) -> list[Token]:
    """What a truck, a supplier or a customer has is not our stock."""
    segment = claim.segment
    doubts = segment.all(PARTIES | {Role.SEVERAL, Role.ROAD})
    if not segment.has(COUNTED):
        doubts += _predicates(segment)
        if segment.figure.shade == "definite":  # `the 6000 L are in the tank`
            doubts.append(segment.figure)
        # `we have had 60 t` is likelier what came
        pairs = pairwise(token for token in segment.tokens if token.role is not Role.NOW)
        doubts += [had for have, had in pairs if (have.role, had.role) == (Role.HAVE, Role.WAS)]
        doubts += segment.all({Role.EVENT, Role.LABEL})
        doubts += [t for t in segment.all({Role.THING}) if t.bound or not claim.is_firm]
        if not segment.has({*STORES, Role.STILL}):  # `a box holds 500`
            doubts += [t for t in segment.all({Role.UNIT}) if t.mark in CONTAINERS]
    is_its_size = segment.figure.bound is Role.OF and _before_the_figure(segment) is Role.VESSEL
    is_stock = segment.has({*STORES, Role.STILL, Role.STOCK, Role.DIP}) or (
        any(not segment.before(token) for token in segment.all({Role.COUNT}))
    )
    is_its_size |= segment.figure.shade == "capacity"
    doubts += _of_its_place(segment)
    if is_its_size or (segment.figure.may_be_a_price and not is_stock):
        doubts.append(segment.figure)  # `a tank of 30000 L`, `diesel is at 1.799`
    # `400 left on the contract`
    doubts += [t for t in segment.all({Role.LABEL}) if t.bound in _PART_OF and t.number is None]
    if claim.is_bare and not claim.is_firm:  # `night shift diesel 3000`
        doubts += [t for t in segment.all({Role.PERSON, Role.ADJECTIVE}) if segment.before(t)]
    if claim.is_bare and not segment.has(STORES):  # `fuel in diesel 7000`
        doubts += [
            t
            for t in segment.all({Role.PRODUCT})
            if t.bound in (Role.IN, Role.TO) and segment.before(t)
        ]
    if claim.is_bare and not segment.has({Role.PRODUCT, *STORES}):
        doubts += segment.all({Role.REMARK, Role.REFERENCE, Role.PERSON, Role.TOTAL})
    elif segment.has({Role.PRODUCT}):  # `salt 455 roads icy`
        doubts = [t for t in doubts if t.role is not Role.ROAD or t.bound or segment.before(t)]
    for index, token in enumerate(segment.tokens):  # `the small shed`, `2500 new clips`
        near = {segment.role(index - 1), segment.role(index + 1)}
        if token.role is Role.ADJECTIVE and near & (
            {Role.VESSEL, Role.PRODUCT} if segment.has(COUNTED) else {Role.VESSEL, *_CORE}
        ):
            doubts.append(token)
    return doubts


def _predicates(segment: Segment) -> list[Token]:
    """`6 housings are zorp` is a count only if that is known to be a place or to do no harm."""
    at = segment.tokens.index(segment.figure) + 1
    said = takewhile(
        lambda t: t.role in (Role.PRODUCT, Role.HAVE, Role.REMARK), segment.tokens[at:]
    )
    is_subject = segment.is_product_first is False or not segment.has(HINTS | {Role.PRODUCT})
    remarks = (t for t in said if t.role is Role.REMARK and not t.bound and t.shade != "sound")
    return list(remarks) if is_subject else []


def _of_its_place(segment: Segment) -> list[Token]:
    """`30 t left outside`, `700 off the stock`, `clips are in bin 240`."""
    at, tokens = segment.tokens.index(segment.figure), segment.tokens
    doubts = [token for token in tokens[at:] if token.shade == "elsewhere"]
    if not segment.has({Role.COUNT, Role.DIP, *HINTS}):
        doubts += [t for t in tokens[at:] if t.bound is Role.FROM and t.role in STORES | COUNTED]
    is_placed = [segment.role(at - n) for n in (3, 2, 1)] == [Role.PRODUCT, Role.HAVE, Role.VESSEL]
    is_its_number = not (segment.quantity.unit or segment.figure.after_glue or segment.figure.bound)
    if is_placed and is_its_number and tokens[at - 1].bound and not tokens[at - 1].heads:
        doubts.append(tokens[at - 1])
    return doubts


def _of_any_movement(segment: Segment) -> list[Token]:
    doubts = [token for token in segment.tokens if token.shade == "week"]
    if not segment.has(HAPPENED | {Role.GOT}):  # `issue 500, please`, `delivery in 2 hours`
        doubts += [token for token in segment.tokens if token.shade == "please"]
        doubts += [token for token in segment.all({Role.REFERENCE}) if token.bound is Role.IN]
    if segment.role(0) is Role.RECEIPT_NOUN and not segment.has(HAPPENED | {Role.GOT}):
        later = (token for token in segment.free({Role.EVENT}) if not segment.before(token))
        doubts += [
            token for token in later if not token.leaning
        ]  # `delivery of 60 t is sorted out`
    is_its_change = segment.figure.bound in (Role.AT, Role.OF) and segment.has(_TAKEN)
    if is_its_change and segment.free({Role.STOCK, Role.VESSEL}):  # `the stock melted to 265`
        doubts.append(segment.figure)
    is_small = not segment.quantity.unit and segment.size < _MOST_HALLS
    if is_small and _before_the_figure(segment) is Role.PREMISES and not segment.figure.after_glue:
        doubts += [t for t in segment.all({Role.PREMISES}) if t.bound]  # `tipped in store 2`
    if segment.figure.bound is Role.VIA:  # `lost the paperwork for 500 clips`
        doubts += [token for token in segment.free({Role.LABEL}) if token.number is None]
    return doubts


def _of_a_movement(segment: Segment, kinds: tuple[Kind, ...]) -> list[Token]:
    """`the supplier scrapped 700`, `delivered 500 to a customer`, `received the bill for 120 t`."""
    if segment.has({Role.RETURNED, Role.UNUSED}):
        return segment.all({Role.OTHERS}) + [t for t in segment.tokens if t.shade == "back"]
    if Kind.LOSS in kinds:  # `threw 6 t on the road`, `the lost parcel of 960`
        is_adjective = _before_the_figure(segment) is Role.LOSS and segment.figure.bound is Role.OF
        return (
            segment.free({Role.OTHERS, Role.SUPPLIER})
            + segment.all({Role.ROAD})
            + [segment.figure] * is_adjective
        )
    if Kind.RECEIPT not in kinds:  # `pumped 2000 into tank 2`, `pulled 960 off the truck`
        stores = [t for t in segment.all({Role.VESSEL, Role.NUMBERED_VESSEL}) if t.bound is Role.TO]
        stores += [t for t in segment.all({Role.CARRIER}) if t.bound in (Role.FROM, Role.OF)]
        return segment.free({Role.OTHERS, Role.SUPPLIER}) + stores * (Kind.USE in kinds)
    doubts = [t for t in segment.all({Role.OTHERS}) if t.bound not in (Role.FROM, Role.OF)]
    if not segment.has(BRINGERS) or any(t.bound is Role.TO for t in segment.all(PARTIES)):
        doubts += [t for t in segment.all({Role.CONSUMER}) if t.bound is not Role.VIA or t.shade]
    doubts += [t for t in segment.all({Role.SUPPLIER, Role.ROAD}) if t.bound is Role.TO]
    # `came in at 478` and `I got 4992 for the clips` tell what a count gave.
    doubts += [segment.figure] if segment.figure.bound is Role.AT else []
    if segment.has({Role.GOT}):
        doubts += [t for t in segment.all({Role.PRODUCT}) if t.bound is Role.VIA]
    papers = [t for t in segment.free({Role.LABEL}) if t.number is None and t.shade != "order"]
    return doubts + papers * (segment.figure.bound is Role.OF)
