"""What a message is read as."""

from dataclasses import dataclass, field
from datetime import time

from bot.language.scanning.tokens import Quantity, When
from core.stock.ledger import Kind

ANY_KIND = (Kind.COUNT, Kind.RECEIPT, Kind.USE, Kind.LOSS)


@dataclass
class Statement:
    """One would-be entry. Where a field holds several things, the words fit each of them."""

    text: str
    quantity: Quantity
    kinds: tuple[Kind, ...]
    """One if it is sure. Else all that a button should be offered for, the likeliest first."""
    products: frozenset[str] = frozenset()
    """Keys; none where none is named. So too for the sites."""
    sites: frozenset[str] = frozenset()
    other_end: frozenset[str] = frozenset()
    when: When = field(default_factory=When)
    earlier_today: time | None = None
    """A time of day that it names. An entry of today still stands at the time of its message."""
    unclear: str = ""
    """The words that put it in doubt and could be learnt: unknown ones, or a verb of two senses."""
    mood: str = ""
    """`question`, `plan` or `negation`, if it tells of nothing that has happened. `aside`, if it
    only explains another statement."""
    anchored: bool = False
    """It names a product, or has a verb or a unit and nothing unclear. Chatter does not."""
    follows_delivery: bool = False
    """`the truck came, 120 t`: what it brought, unless that can be the stock after it."""
    has_verb: bool = False
    tanks: tuple[int, ...] = ()
    """Of a count whose terms name numbered tanks or silos: each term's number. A is 1."""
    is_part: bool = False
    """It counts only one vessel of what may be several."""
    order: int | None = None
    """The order that a receipt names."""
    returned: bool = False
    """It goes the other way: back to the supplier as a receipt, back from the road as use."""
    is_recalled: bool = False
    """`445 including the 30`: it explains a count, and may have been reported before."""
    sequence: str = ""
    """`first` or `last`, where its words say that it comes so among its product's statements."""
    parts: tuple[int, ...] = ()
    """Its place among the message's entries. A count that may include a later movement has two."""


@dataclass
class Reading:
    statements: list[Statement] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """Pieces that look like a report and give no statement: `salt 42O`, `gasohol 95`."""
    products: frozenset[str] = frozenset()
    """All that are named."""
    mood: str = ""
    """Of a clause without a quantity."""
    is_pleasantry: bool = False
    corrects: bool = False
    """`sorry, 130`: it may put an earlier message right."""
