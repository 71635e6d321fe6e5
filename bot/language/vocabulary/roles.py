"""What a piece of a message can be. `bot/wording/keywords/en` shows each keyword role."""

from enum import StrEnum, auto

from core.stock.ledger import Kind


class Role(StrEnum):
    # Found by the scanner, or settled by the grammar
    QUANTITY = auto()
    UNIT = auto()  # apart from any number
    PRODUCT = auto()
    SITE = auto()
    TO_SITE = auto()
    FROM_SITE = auto()
    DATE = auto()
    CLOCK = auto()
    REFERENCE = auto()  # a number that is no quantity
    SEVERAL = auto()  # "3 trucks"
    NUMBERED_VESSEL = auto()
    BREAK = auto()
    GAP = auto()  # a space, in a script that has none between words
    COLON = auto()
    UNKNOWN = auto()

    # What did not happen, or not yet
    RETRACTION = auto()
    NEGATION = auto()
    NO = auto()
    QUESTION = auto()
    CONDITION = auto()
    OPENER = auto()
    PLAN = auto()
    ORDERED = auto()
    CORRECTION = auto()
    EACH = auto()
    WARY = auto()
    PERIOD = auto()
    PRICE = auto()
    METER = auto()

    # What happened
    COUNT = auto()
    STOCK = auto()
    DIP = auto()
    HINT = auto()
    HAVE = auto()
    COPULA = auto()
    STILL = auto()
    NOW = auto()
    WAS = auto()
    RECEIPT = auto()
    RECEIPT_NOUN = auto()
    GOT = auto()
    USE = auto()
    USE_NOUN = auto()
    LOSS = auto()
    LOSS_NOUN = auto()
    TRANSFER = auto()
    RETURNED = auto()
    UNUSED = auto()
    EMPTY = auto()
    GONE = auto()
    OUT_OF = auto()
    FULL = auto()

    # Verbs whose sense depends on who does it, and where to
    CAME = auto()
    OUT = auto()
    FILLED = auto()
    POURED = auto()
    TOOK = auto()
    GAVE_US = auto()
    CHANGED = auto()
    COMES_TO = auto()
    BROKEN = auto()
    SPOILT = auto()
    DID = auto()

    # Days
    TODAY = auto()
    YESTERDAY = auto()
    DAY_BEFORE = auto()
    LAST_NIGHT = auto()
    TONIGHT = auto()
    WEEKEND = auto()

    # Who and what else is spoken of
    GOODS = auto()
    OTHERS = auto()
    SUPPLIER = auto()
    CARRIER = auto()
    CONSUMER = auto()
    ORDER = auto()
    ORDER_SIGN = auto()
    LABEL = auto()
    VESSEL = auto()
    PREMISES = auto()
    ROAD = auto()
    MEASURE = auto()
    SORT = auto()
    PERSON = auto()
    THING = auto()

    # Small words that bind others
    AFTER = auto()
    SINCE = auto()
    THEN = auto()
    TO = auto()
    FROM = auto()
    OF = auto()
    AT = auto()
    IN = auto()
    ON = auto()
    VIA = auto()
    NEARLY = auto()
    TOTAL = auto()
    AND = auto()
    WHEN = auto()
    BUT = auto()

    # Of little or no account
    EVENT = auto()
    ADJECTIVE = auto()
    GREETING = auto()
    REMARK = auto()
    GLUE = auto()


MOVEMENTS = {
    **dict.fromkeys((Role.RECEIPT, Role.RECEIPT_NOUN, Role.GOT, Role.RETURNED), Kind.RECEIPT),
    **dict.fromkeys((Role.USE, Role.USE_NOUN, Role.UNUSED), Kind.USE),
    **dict.fromkeys((Role.LOSS, Role.LOSS_NOUN), Kind.LOSS),
    Role.TRANSFER: Kind.TRANSFER_OUT,
}
NOUNS = frozenset({Role.RECEIPT_NOUN, Role.USE_NOUN, Role.LOSS_NOUN})
"""They have no tense, so they do not say that something has happened."""
HAPPENED = frozenset(MOVEMENTS) - NOUNS - {Role.GOT}
TWO_SENSES = frozenset({Role.CAME, Role.OUT, Role.FILLED, Role.POURED, Role.TOOK, Role.BROKEN})
MOVING = TWO_SENSES | set(MOVEMENTS)
HINTS = frozenset({Role.HINT, Role.HAVE, Role.STILL, Role.NOW, Role.WAS})
"""They make a count of a figure, unless anything speaks against it."""
COUNTED = frozenset({Role.COUNT, Role.STOCK, Role.DIP})
COUNTING = COUNTED | HINTS
VERBS = COUNTING | MOVING
MOODS = {
    Role.QUESTION: "question",
    **dict.fromkeys((Role.PLAN, Role.ORDERED, Role.OPENER, Role.CONDITION), "plan"),
    **dict.fromkeys((Role.NEGATION, Role.NO), "negation"),
}
UNCLEAR = frozenset(
    {Role.UNKNOWN, Role.WARY, Role.PERIOD, Role.PRICE, Role.RETRACTION, Role.GOODS, Role.SPOILT}
) | {Role.EACH}
BRINGERS = frozenset({Role.SUPPLIER, Role.CARRIER})
PARTIES = BRINGERS | {Role.CONSUMER, Role.OTHERS}
STORES = frozenset({Role.VESSEL, Role.NUMBERED_VESSEL, Role.PREMISES})
THINGS = PARTIES | {Role.LABEL, Role.ROAD, Role.PERSON, Role.THING}
ENDS = (Role.BREAK, Role.AND, Role.BUT)
"""Of a clause."""
PREPOSITIONS = frozenset({Role.TO, Role.FROM, Role.OF, Role.AT, Role.IN, Role.ON, Role.VIA})
NOMINAL = THINGS | STORES | NOUNS | {Role.STOCK, Role.DIP, Role.GOODS, Role.SORT, Role.MEASURE}
NOMINAL |= {Role.ORDER, Role.METER, Role.PRICE, Role.PERIOD, Role.REMARK}
"""They take endings, and join into compounds."""
