"""A short cut for the commonest messages, `245` and `salt 245`. It gives what the grammar would."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from bot.language.names import Parts, parts_of, run_together
from bot.language.scanning.tokens import Quantity
from bot.language.statement import Reading, Statement
from bot.language.vocabulary.lexicon import lexicons_for
from core.stock.conversion import Term
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint
from core.terms.names import name_key

_FIGURE = re.compile(r"0|[1-9][0-9]{0,5}")
_LONGEST = 60  # characters


def read_plain_count(text: str, points: Sequence[StockPoint], language: str) -> Reading | None:
    """None wherever the name or the figure could be anything else."""
    text = text.strip(" ")
    name, _, figure = text.rpartition(" ")
    if len(text) > _LONGEST or not _FIGURE.fullmatch(figure) or _is_in_a_name(figure, points):
        return None
    whole = " ".join((*_words_of(name), figure))
    if any(figure in x.phrases or whole in x.phrases for x in lexicons_for(language)):
        return None
    named = _products_called(name, points) if name else frozenset()
    if name and len(named) != 1:
        return None
    products = named or frozenset(name_key(point.product) for point in points)
    statement = Statement(
        text,
        Quantity(((Term(Decimal(figure)),),)),
        (Kind.COUNT,),
        products if len(products) == 1 else frozenset(),
        anchored=bool(named),
        parts=(0,),
    )
    return Reading([statement], products=named)


def _is_in_a_name(figure: str, points: Sequence[StockPoint]) -> bool:
    return any(
        (figure in name or not name.isascii()) and figure in parts_of(name)
        for p in points
        for names in (
            (p.product, p.unit, p.supplier, p.site.name),
            p.aliases,
            p.former_names,
            p.site.former_names,
        )
        for name in names
    )


def _products_called(typed: str, points: Sequence[StockPoint]) -> frozenset[str]:
    """None unless it is typed as one of them is written, and is nobody's former name."""
    spelling = run_together(_words_of(typed))
    if not spelling or any(_is_spelt(n, spelling) for p in points for n in p.former_names):
        return frozenset()
    fitting = [(p, n) for p in points for n in (p.product, *p.aliases) if _is_spelt(n, spelling)]
    is_in_full = any(name.lower() == typed.lower() for _, name in fitting)
    return frozenset(name_key(point.product) for point, _ in fitting if is_in_full)


def _is_spelt(name: str, spelling: str) -> bool:
    return run_together(parts_of(name)) == spelling


@lru_cache(maxsize=1024)
def _words_of(typed: str) -> Parts:
    """None unless it is a word and then whole words or numbers, with one space between."""
    parts = parts_of(typed)
    is_plain = list(map(len, parts)) == list(map(len, typed.split(" ")))
    return parts if is_plain and not parts[0].isdigit() else ()
