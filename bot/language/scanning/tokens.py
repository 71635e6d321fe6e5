"""The pieces that a message is scanned into."""

from dataclasses import dataclass, field
from datetime import date, time

from bot.language.vocabulary.roles import Role
from core.stock.conversion import Amount
from core.stock.ledger import Kind


@dataclass(frozen=True, slots=True)
class Quantity:
    readings: tuple[Amount, ...]
    """`4,500` has two."""
    sign: str = ""
    vague: bool = False
    """A range, or "half full": to be asked about, however plausible."""
    in_words: bool = False
    is_multiplied: bool = field(default=False, compare=False)
    """`3 boxes of 500`: an "each" behind it has been allowed for."""

    @property
    def unit(self) -> str:
        return self.readings[0][-1].unit


@dataclass(frozen=True, slots=True)
class When:
    days: tuple[date, ...] = ()
    """`03/04` has two."""
    clock: time | None = None
    tenseless: bool = False
    """A weekday, or "tonight": only the verb can tell whether it is past."""
    is_today: bool = field(default=False, compare=False)


@dataclass(slots=True, eq=False)
class Token:
    """The grammar changes its role as it learns what the neighbours make of it."""

    role: Role
    start: int
    end: int
    names: frozenset[str] = frozenset()
    """The keys of the products or sites that it can be."""
    quantity: Quantity | None = None
    when: When | None = None
    mark: str = ""
    """The punctuation of a BREAK, or the unit of a UNIT."""
    shade: str = ""
    """Its list in `[words.shades]`, if a rule tells it from the other words of its role."""
    times: int = 0
    """How often, as in `3 times` and `2 runs`."""
    number: int | None = None
    """Of a vessel, an order, a truck or a ticket; or how many things are."""
    is_many: bool = False
    """Its number says how many: `4 gritters`."""
    in_loads: bool = False
    """Its quantity is told as stock travels: `3 trucks of 28 t`."""
    is_result: bool = False
    """Its figure is what the one before comes to: `8 boxes = 4000`."""
    is_whole: bool = False
    """Its figure is not that of one load or box, unless an "each" says so."""
    others: tuple[frozenset[str], ...] = ()
    """The further products that its figure is said of: `6000 each of diesel and petrol`."""
    may_be_a_price: bool = False
    """Its figure is written as the price of a litre is: `1.799`."""
    may_be_anothers: bool = False
    """Its day may be that of something else: `used 40 t of Friday's delivery`."""
    leaning: Kind | None = None
    """What a verb of two senses more often means, where nothing settles it."""
    order: bool = False
    """Its number is that of an order."""
    loose: bool = False
    """Part of a name, a typo, or not known at all."""
    is_learnable: bool = False
    """A site can give it a meaning of its own."""
    is_taught: bool = False
    """A site has done so."""
    is_grave: bool = False
    """An unknown word that may be a misspelt "not", "will" or "Friday", or a garbled figure."""
    is_proper: bool = False
    """An unknown word with a capital within a sentence: somebody's or some place's name."""
    bound: Role | None = None
    """The preposition that it stands behind."""
    after_glue: bool = False
    """A word of no account stood between it and the token before."""
    heads: bool = False
    """A colon follows it."""
