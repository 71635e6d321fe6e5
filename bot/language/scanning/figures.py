"""Tells a quantity from a name with a number in it, a code, or a garble."""

from dataclasses import replace

from bot.language.names import Found
from bot.language.scanning.quantities import read_quantity, read_unit
from bot.language.scanning.things import Step, Things
from bot.language.scanning.tokens import Quantity, Token
from bot.language.scanning.unknown import is_grave, is_proper
from bot.language.vocabulary.roles import (
    ENDS,
    HAPPENED,
    MOVEMENTS,
    PREPOSITIONS,
    STORES,
    THINGS,
    Role,
)

_FRAMING = (Role.PRODUCT, Role.QUANTITY, Role.EMPTY, Role.BREAK, Role.AND)
_OPEN_A_FIGURE = frozenset(
    f"numbers.{name}"
    for name in ("words", "tens", "values", "scales", "fractions", "shares", "article", "minus")
) | {"numbers.percent_before", "units"}
_BEHIND_A_FIGURE = (*ENDS, Role.TODAY, Role.YESTERDAY, Role.DAY_BEFORE, Role.LAST_NIGHT)
_FEW = 13
_DEAREST = 3  # of a litre, where its price has three decimals


class Figures:
    def __init__(self, things: Things, tokens: list[Token]) -> None:
        """`tokens` are those found so far."""
        self._things, self._tokens, self._step = things, tokens, things.step
        self._words, self._names = things.words, things.names
        self._numbers = sum(word.is_digits for word in things.words)

    def name(self, index: int) -> Step | None:
        found = self._names.surely(self._words, index)
        is_number = found and self._words[index].is_digits and found.end == index + 1
        is_number = is_number or bool(self._words.skip("numbers.tens", index))  # `ninety five`
        if found is None or (is_number and self._is_a_figure(index, found)):
            return None
        keyword_end = self._words.skip("roles", index)
        if keyword_end > found.end or (keyword_end == found.end and found.role is Role.SUPPLIER):
            return None
        return self.named(index, found)

    def _is_a_figure(self, index: int, found: Found) -> bool:
        """`95` is a grade, but not in `95 L`, `95+20`, or `washer 95`."""
        words, following = self._words, self._words.at(found.end)
        if words[index].case == Role.REFERENCE:
            return False
        is_sum = following.tight and following.text in ("+", "*")
        if is_sum or following.text == "k" or read_unit(words, found.end, self._names):
            return True
        last = next((t for t in self._tokens[:-9:-1] if t.role in _FRAMING), None)
        if last and last.role is Role.PRODUCT:
            return not last.names & found.names
        name = following.is_word and self._names.whole(words, found.end)
        is_long = words[index].is_digits and len(words[index].text) > 2
        is_part_number = is_long and not self._names.whole(words, index)
        if name and name.role is Role.PRODUCT and (not last or last.role is not Role.QUANTITY):
            is_alone = not self._things.has_figure(name.end)  # `issued 204 housings`
            return not name.names & found.names or (is_part_number and is_alone)
        return is_part_number and self._numbers == 1

    def quantity(self, index: int) -> Step | None:
        words = self._words
        if not (words.may_open(_OPEN_A_FIGURE, index) or words[index].text in "+-."):
            return None
        sign, start = self._sign(index)
        found = read_quantity(words, start, self._names)
        if found is None or (sign and self.name(start)) or words.skip("roles", index) > found[1]:
            return None
        quantity, end = found
        if self._is_a_rate(quantity, start):
            return self._step(Role.REFERENCE, index, end)
        if words.at(end).text == "x" and self._is_a_piece_sign(end):
            end += 1
        if end == start + 1 and len(words[start].text) > 3 and words[start].text[0] == "0":
            while words.at(end).is_digits:  # a phone number
                end += 1
            return self._step(Role.REFERENCE, index, end)
        if not quantity.readings or self._runs_on(end):
            return self.unknown(index, self._things.past_code(end))
        if not quantity.unit and (other := self._no_quantity(quantity, index, end)):
            return other
        quantity = self._or_without_a_label(quantity, start)
        token, _ = self._step(Role.QUANTITY, index, end)
        is_labelled = bool(self._tokens) and self._tokens[-1].role is Role.LABEL
        may_be_a_code = is_labelled and end == index + 1 and not words[index - 1].case
        token.quantity = replace(quantity, sign=sign, vague=quantity.vague or may_be_a_code)
        if (shade := words.match("words.shades", end - 1)) and shade[0] == "capacity":
            token.shade = "capacity"  # the Hungarian `1200 tonnás`
        token.in_loads = any(map(self._is_a_load, range(start + 1, end - 1)))
        token.is_result = any(words.skip("words.equals", index - n) == index for n in (1, 2, 3, 4))
        token.is_whole = token.is_result or "each_is_always_said" in words.spelling
        is_small = bool(quantity.readings[1:]) and quantity.readings[-1][0].number < _DEAREST
        is_decimal = words.at(start + 1).text == words.decimal_mark and not quantity.unit
        token.may_be_a_price = is_small and is_decimal and self._names.has_liquids
        return token, end

    def _is_a_rate(self, quantity: Quantity, index: int) -> bool:
        """The "a tonne" of `60 quid a tonne`."""
        is_one = self._words.skip("numbers.article", index) and quantity.unit == "t"
        last = self._tokens[-1] if is_one and self._tokens else None
        return last is not None and last.role in (Role.REFERENCE, Role.QUANTITY)

    def _is_a_piece_sign(self, index: int) -> bool:
        """The `x` of `7x housing` and `housing 7x`."""
        following = self._words.at(index + 1)
        is_last = not (following.tight and following.is_word) and not following.is_digits
        is_named = any(token.role is Role.PRODUCT for token in self._tokens[-2:])
        is_piece = not (self._names.is_bulk or self._names.has_liquids)
        return (is_last and is_named and is_piece) or self.is_by_a_product(index, before=False)

    def _is_a_load(self, index: int) -> bool:
        unit, role = self._words.match("units", index), self._words.role(index)
        return bool(unit and unit[0] == "loads") or bool(role and role[0] is Role.CARRIER)

    def _or_without_a_label(self, quantity: Quantity, index: int) -> Quantity:
        """`line 2 300` is 2,300, or 300 for line 2. So too `Monday 11 430`, if that is its date."""
        first, group = self._words[index], self._words.at(index + 1)
        is_spaced = first.is_digits and group.is_digits and len(first.text) < len(group.text) == 3
        if not (is_spaced and self._tokens):
            return quantity
        last = self._tokens[-1]
        days = last.when.days if last.when and last.when.tenseless else ()
        # Where a day takes a dot, a number comes before its noun.
        is_numbered = last.role in THINGS or any(day.day == int(first.text) for day in days)
        if not is_numbered or self._words.spelling.get("dot_after_day"):
            return quantity
        other = read_quantity(self._words, index + 1, self._names)
        if other is None or group.text[0] == "0" or self._tokens[-1].number is not None:
            return quantity
        return replace(quantity, readings=(*quantity.readings, *other[0].readings), vague=True)

    def _runs_on(self, end: int) -> bool:
        words, following = self._words, self._words.at(end)
        if not following.tight or not following.is_word:
            return following.tight and (following.is_digits or following.text in ("^", "+"))
        if words.skip("words.measures", end) or words.skip("dates.ordinal", end):
            return False
        if following.text == "x" and self._is_times_alone(end):
            return False
        return len(following.text) < 3 or not (self.name(end) or words.role(end))

    def _is_times_alone(self, index: int) -> bool:
        """`out 3x`."""
        is_few = len(self._words[index - 1].text) == 1 and self._numbers == 1
        return is_few and self._names.has_turnouts and not self._words.at(index + 1).tight

    def _no_quantity(self, quantity: Quantity, index: int, end: int) -> Step | None:
        words = self._words
        if words[end - 1].case == Role.REFERENCE:
            return self._things.named_by(index, end)
        if words.at(end).tight and (after := words.skip("dates.ordinal", end)):
            return self._step(Role.ADJECTIVE, index, after)
        if self._is_dotted_ordinal(index, end):
            return self._things.named_by(index, end + 1)
        if words[end - 1].case == Role.SEVERAL:  # `kétszer`
            return self._things.so_often(int(quantity.readings[0][0].number), Role.WARY, index, end)
        is_placed = (words.match("words.shades", end) or ("",))[0] == "elsewhere"  # `20 outside`
        if not is_placed and (counted := self._things.counted(quantity, index, end)):
            return counted
        if not quantity.in_words or not 0 < quantity.readings[0][0].number < _FEW:
            return None
        if words.match("numbers.tens", end) or words.match("numbers.words", end):
            return self._step(Role.WARY, index, end)  # `four ninety`
        # "One of the lads" and "before six" count no stock, but "two housings" does.
        linked = words.skip("numbers.before_unit", end) or end
        name = self._names.whole(words, linked) or self._names.loosely(words, linked)
        role = words.role(end)
        if name or (role and role[0] in (Role.BROKEN, Role.SPOILT)):
            return None
        own = words.role(index)  # the Thai for six is also "spilt"
        if quantity.readings[0][0].number > 1 and not own and self._is_elliptic(end):
            return None
        return self._step(own[0] if own and own[0] in MOVEMENTS else Role.REFERENCE, index, end)

    def _is_elliptic(self, end: int) -> bool:
        """`received 480 housings and scrapped five`, `yesterday twenty and today ten`."""
        words = self._words
        said = [token.role for token in self._tokens if token.role not in (Role.GLUE, Role.GAP)]
        if not (Role.QUANTITY in said or Role.PRODUCT in said):
            return False
        following = words.role(end)
        if following and following[0] in HAPPENED:
            return said[-1] not in (*PREPOSITIONS, *THINGS, *STORES, Role.NUMBERED_VESSEL)
        is_last = not words.at(end).is_word or (following and following[0] in _BEHIND_A_FIGURE)
        is_next = said[-1] is Role.DATE and Role.QUANTITY in said and said[-2] in ENDS
        is_told = self._tokens[-1].role in (*HAPPENED, Role.BROKEN)
        has_come = said[-1] is Role.RECEIPT and said[-2] in THINGS  # `the crew arrived six`
        return bool(is_last) and (is_next or (is_told and not has_come))

    def _is_dotted_ordinal(self, index: int, end: int) -> bool:
        """`a 3. héten`."""
        words, following = self._words, self._words.at(end + 1)
        is_dotted = end == index + 1 and len(words[index].text) < 3 and words.at(end).text == "."
        is_ordinal = is_dotted and following.is_word and words.cleaned[following.start].islower()
        return is_ordinal and bool(words.spelling.get("dot_after_day"))

    def _sign(self, index: int) -> tuple[str, int]:
        """A dash is a minus where it hangs on the number alone, or has nothing before it."""
        words = self._words
        mark, following = words[index], words.at(index + 1)
        if mark.text == "-":
            starts_line = words.at(index - 1).text in ("", "\n")
            after_word = mark.tight and words[index - 1].text not in ":=(,"
            is_alone = words.at(index + 2).text in ("", "\n")
            is_minus = (following.tight and not after_word) or (starts_line and is_alone)
            return ("-", index + 1) if is_minus else ("", index)
        if after := words.skip("numbers.minus", index):
            return "-", after
        is_plus = mark.text == "+" and (following.tight or not self._follows_an_item())
        return ("+", index + 1) if is_plus else ("", index)

    def _follows_an_item(self) -> bool:
        """The `+` of `480 clips + 120 housings` is an "and"."""
        return [token.role for token in self._tokens[-2:]] == [Role.QUANTITY, Role.PRODUCT]

    def is_by_a_product(self, index: int, before: bool = True) -> bool:
        """The `x` of `clip x 400` and `400 x clip`."""
        following = self._names.surely(self._words, index + 1)
        if following and following.role is Role.PRODUCT:
            return not self._words[index + 1].is_digits
        said = [token.role for token in self._tokens[-4:] if token.role is not Role.GAP]
        return before and Role.PRODUCT in said[-2:]

    def named(self, index: int, found: Found, loose: bool = False) -> Step:
        token, end = self._step(found.role, index, found.end)
        token.names, token.loose = found.names, loose
        return token, end

    def unknown(self, index: int, end: int) -> Step:
        token, _ = self._step(Role.UNKNOWN, index, end)
        token.loose, token.is_grave = True, is_grave(self._words, index, end)
        token.is_proper = is_proper(self._words, index, end)
        return token, end
