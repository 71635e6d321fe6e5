"""Reads a quantity: a number with its unit, and sums, products and ranges of those."""

from dataclasses import replace
from decimal import Decimal

from bot.language.names import Names
from bot.language.scanning.numbers import HALF, Readings, read_number
from bot.language.scanning.tokens import Quantity
from bot.language.vocabulary.roles import STORES, THINGS, Role
from bot.language.vocabulary.words import Words
from core.stock.conversion import PERCENT, TURNOUTS, Amount, Term

_MOST_TERMS = 20
_LONGEST_MISHAP = 30  # words
CONTAINERS = ("bags", "boxes", "pallets", "drums", "loads")

Read = tuple[Quantity, int]
"""With the index after it. A garbled number gives a quantity without readings."""


def read_quantity(words: Words, index: int, names: Names) -> Read | None:
    found = _sum(words, index, names)
    if found is None:
        return None
    low, end = found
    after = words.skip("numbers.range", end)
    if not after or names.surely(words, after) or not (other := _sum(words, after, names)):
        return found  # `8200 / 95 6100` is a list
    if words[end].text == "/" and not words[end].tight and words.role(other[1]):
        return found  # and so is `spread 47 / 453 left`
    if words.joined(after + 1, "/") and not is_fraction(words, after):
        return found  # a date follows
    high = other[0]
    if not (low.readings and high.readings):
        return Quantity(()), other[1]
    is_rising = low.readings[0][0].number < high.readings[0][0].number
    is_slashed = words[end].text == "/" and not words[end].tight
    if is_slashed and (words.skip("words.measures", other[1]) or high.unit not in ("", low.unit)):
        return found  # `450 L / 700 euro`
    if words[end].is_word and not (is_rising and low.unit in ("", high.unit)):
        return found  # `90 t à 6`
    readings = (*(_in_unit(amount, high.unit) for amount in low.readings), *high.readings)
    return Quantity(readings, vague=True), other[1]


def read_unit(words: Words, index: int, names: Names) -> tuple[str, int] | None:
    """A stock point's own word for its unit comes first. `M3 screw` is a name, not a unit."""
    own, common = names.unit(words, index), words.match("units", index)
    found = common if common and (not own or common[1] > own[1]) else own
    if found is None:
        return None
    unit, end = found
    name, following = names.whole(words, index), words.at(end)
    if name and (name.end > end or (name.end == end and words[end - 1].is_digits)):
        return None
    is_elided = following.text == "'" and words.at(end + 1).tight  # the French `l'`
    return None if following.tight and (following.is_digits or is_elided) else (unit, end)


def _sum(words: Words, index: int, names: Names) -> Read | None:
    found = _product(words, index, names)
    for _ in range(_MOST_TERMS):
        after = found and words.skip("numbers.plus", found[1])
        if not (found and after) or names.whole(words, after):
            break
        more = _product(words, after, names)
        if more is None:
            break
        left, right = found[0], more[0]
        # `300 +120` may as well be a count and a delivery.
        is_lopsided = words[after].tight and not words[found[1]].tight
        sums = tuple(_in_unit(a, b[-1].unit) + b for a, b in _paired(left, right))
        found = Quantity(sums, vague=left.vague or right.vague or is_lopsided), more[1]
    return found


def _product(words: Words, index: int, names: Names) -> Read | None:
    """`2 x 30 t`, `4 trucks of 30 t`, `5 boxes of 500 clips`."""
    found = _term(words, index, names)
    if found is None or not found[0].readings:
        return found
    left, end = found
    lots, is_known = (end, True) if left.unit in CONTAINERS else _lots(words, left, end, names)
    start = lots + (words.at(lots).text in (",", words[end - (lots == end)].text if lots else ","))
    each = lots and (words.skip("numbers.each_of", lots) or words.skip("numbers.each_of", start))
    after = each or (lots and words.skip("numbers.lots_of", lots))
    lots = after and lots
    after = after or words.skip("numbers.times", end)
    after = after or end * (words[end - 1].case == Role.SEVERAL)  # `kétszer 20 tonna`
    more = _term(words, after, names) if after and not names.whole(words, after) else None
    if more is None or not more[0].readings:
        return found
    right, end = more
    named = names.whole(words, end) or names.loosely(words, end)
    is_named = named and named.role is Role.PRODUCT
    # A pallet of 40 may be of 40 bags, and a truck at 6 came at six.
    if lots and not (each or right.unit or is_named or left.unit == "boxes"):
        return found
    if not lots and left.unit not in ("", *CONTAINERS) and right.unit:
        return Quantity(()), end
    unit = "" if lots else left.unit
    products = tuple(
        (Term(a[0].number * b[0].number, b[0].unit or unit),) for a, b in _paired(left, right)
    )
    total = words.role(end)
    if lots and not each and (not is_known or (total and total[0] is Role.TOTAL)):
        return Quantity((*right.readings, *products), vague=True), end
    return Quantity(products, is_multiplied=True), words.skip("numbers.each", end) or end


def _lots(words: Words, number: Quantity, index: int, names: Names) -> tuple[int, bool]:
    """The index after what a bare number may count, and whether that is known to be a thing."""
    role = words.role(index)
    if number.unit or not words.at(index).is_word or names.whole(words, index):
        return 0, False
    if role and role[0] in THINGS | STORES:
        return role[1], True
    return (index + 1 if not role or role[0] is Role.WARY else 0), False


def _term(words: Words, index: int, names: Names) -> Read | None:
    if (after := words.skip("numbers.percent_before", index)) and words.at(after).is_digits:
        values, end = read_number(words, after) or ((), after)
        return Quantity(tuple((Term(value, PERCENT),) for value in values)), end
    if share := words.match("numbers.shares", index):
        return Quantity(((Term(Decimal(share[0]), PERCENT),),), in_words=True), share[1]
    article = words.skip("numbers.article", index)
    if other := _unit_first(words, article or index) or _unit_within(words, index):
        return other
    found = _fraction(words, index, names) or read_number(words, index)
    if article and not (found and found[1] > article):
        return _one(words, article, names)
    if found is None:
        return None
    values, end = found
    in_words = words[index].is_word
    if values and values[0] < 1 and (after := words.skip("numbers.share", end)):
        return Quantity(((Term(values[0] * 100, PERCENT),),)), after
    unit, after = _unit_behind(words, end, names)
    if unit and (half := words.skip("numbers.and_a_half", after)):
        values, after = tuple(value + HALF for value in values), half
    if unit == "kg" and not names.unit(words, end):
        values = values[:1]  # whoever keeps stock in tonnes does not report `12,500 kg` in grams
    if " " in unit and not names.unit(words, end):  # a dozen is `12 pcs`
        size, unit = unit.split()
        values = tuple(value * int(size) for value in values)
    if in_words and not unit and 0 < values[0] < 1:
        return Quantity(((Term(values[0] * 100, PERCENT),),), vague=True, in_words=True), end
    return Quantity(tuple((Term(value, unit),) for value in values), in_words=in_words), after


def _unit_first(words: Words, index: int) -> Read | None:
    """The Thai "tonne one" and "tonne half", and the Dutch `een ton of drie`."""
    found = words.match("units", index)
    if found is None:
        return None
    size, _, unit = found[0].rpartition(" ")
    start, values = found[1], Readings()
    if after := words.skip("numbers.or_so", start):
        values, end = read_number(words, after) or ((), after)
        values = () if words.match("units", end) else values  # `een ton of 900 kilo`
    elif not words.is_gap(start) and found[0] in words.spelling.get("unit_counts", ()):
        half = words.skip("numbers.and_a_half", start)
        end = half or words.skip("numbers.one_behind", start)
        values = (1 + HALF * bool(half),) if end else ()
    amounts = tuple((Term(value * int(size or 1), unit),) for value in values)
    return (Quantity(amounts, in_words=True), end) if amounts else None


def _unit_within(words: Words, index: int) -> Read | None:
    """`12t500` and `6t5`: the unit stands for the decimal mark."""
    if words.match("units", index + 1) != ("t", index + 2):
        return None
    whole, letter, part, following = (words.at(index + n) for n in range(4))
    if not (whole.is_digits and part.is_digits and letter.tight and part.tight):
        return None
    is_code = following.tight and (following.is_word or words.joined(index + 3, "-.,/"))
    if is_code or len(whole.text) > 3 or len(part.text) > 3:
        return None
    return Quantity(((Term(Decimal(f"{whole.text}.{part.text}"), "t"),),)), index + 3


def _unit_behind(words: Words, index: int, names: Names) -> tuple[str, int]:
    """`375 m3`, `375 (m3)`, `une trentaine de tonnes`."""
    if words.at(index).text == "(":
        found = read_unit(words, index + 1, names)
        return (found[0], found[1] + 1) if found and words.at(found[1]).text == ")" else ("", index)
    role = words.role(index)
    linked = role[1] if role and role[0] is Role.FULL else words.skip("numbers.before_unit", index)
    return read_unit(words, index, names) or read_unit(words, linked or index, names) or ("", index)


def _one(words: Words, index: int, names: Names) -> Read | None:
    """After an article. "A box fell" counts nothing, but "a box of 500" and "a turnout" do."""
    unit, end = read_unit(words, index, names) or ("", index)
    if unit in CONTAINERS:
        after = words.skip("numbers.lots_of", end)
        is_number = after and words.at(after).is_digits
    elif not unit and (name := names.whole(words, index)):  # `a housing fell and broke`
        noun = words.role(name.end)
        is_its_name = read_unit(words, name.end, names) or (noun and noun[0] in THINGS | STORES)
        is_piece = name.role is Role.PRODUCT and not (names.has_liquids or names.is_bulk)
        is_flawed = noun is not None and noun[0] is Role.BROKEN and name.role is Role.PRODUCT
        is_number = is_flawed or (is_piece and not is_its_name and tells_of_one_loss(words))
    else:
        is_number = unit == TURNOUTS or unit in words.spelling.get("article_counts", ())
    value, half = Decimal(1), words.skip("numbers.and_a_half", end)
    is_number = is_number or bool(unit and half)  # `a tonne and a half`
    quantity = Quantity(((Term(value + HALF * bool(half), unit),),), in_words=True)
    return (quantity, half or end) if is_number else None


def tells_of_one_loss(words: Words) -> bool:
    """Whether something broke or was lost, in a short message without any figure."""
    if len(words) > _LONGEST_MISHAP or any(word.is_digits and not word.tight for word in words):
        return False
    roles = (words.role(index) for index in range(len(words)))
    return any(role and role[0] in (Role.BROKEN, Role.LOSS) for role in roles)


def is_fraction(words: Words, index: int) -> bool:
    """`3/4`, which without a unit behind it may also be a date."""
    above, below = words.at(index).text, words.at(index + 2).text
    is_proper = len(above) == 1 and below in ("2", "3", "4", "8") and "0" < above < below
    return is_proper and words.joined(index + 1, "/") and not words.joined(index + 3, "/")


def _fraction(words: Words, index: int, names: Names) -> tuple[tuple[Decimal, ...], int] | None:
    """`1/2 full`, `2 1/2 turnouts`."""
    whole = words.at(index)
    start = index + (whole.is_digits and len(whole.text) < 4 and is_fraction(words, index + 1))
    if not is_fraction(words, start):
        return None
    end = start + 3
    if not (read_unit(words, end, names) or words.skip("numbers.share", end)):
        return (), end
    part = round(Decimal(words[start].text) / Decimal(words[start + 2].text), 11)
    return (part + (int(whole.text) if start > index else 0),), end


def _paired(left: Quantity, right: Quantity) -> list[tuple[Amount, Amount]]:
    """Nobody writes a mark as a thousands mark and as a decimal one in one sum."""
    if not (left.readings and right.readings):
        return []
    pairs = [(left.readings[0], right.readings[0]), (left.readings[-1], right.readings[-1])]
    return list(dict.fromkeys(pairs))


def _in_unit(amount: Amount, unit: str) -> Amount:
    return tuple(Term(term.number, term.unit or unit) for term in amount)


def with_unit(quantity: Quantity, unit: str) -> Quantity:
    """Where its terms name none."""
    return replace(quantity, readings=tuple(_in_unit(a, unit) for a in quantity.readings))
