"""Numbers that are no quantity: `truck 7`, `ticket 58213`, `3 trucks`, `2 hours`, `tank 2`."""

from dataclasses import dataclass
from datetime import date

from bot.language.dates import read_clock, read_date
from bot.language.names import Names
from bot.language.scanning.quantities import read_quantity, read_unit
from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import MOVING, PREPOSITIONS, STORES, THINGS, Role
from bot.language.vocabulary.words import Words
from core.terms.units import PIECES

_MOST_VESSELS = 20
_MOST_THINGS = 100
_MOST_OUTINGS = 9
_MOST_WEEKS = 4  # the Thai for "week" is also "Sunday"
_OF_A_PRODUCT = (Role.ADJECTIVE, Role.SPOILT, Role.BROKEN)
_MISHAPS = {Role.SPOILT, Role.BROKEN, Role.LOSS, Role.LOSS_NOUN}
_LONGEST_NOTE = 8  # words
_DOCUMENTS = (Role.LABEL, Role.ORDER, Role.ORDER_SIGN)

Step = tuple[Token, int]
"""With the index after it."""


@dataclass
class Things:
    words: Words
    names: Names
    today: date

    def step(self, role: Role, index: int, end: int) -> Step:
        return Token(role, self.words[index].start, self.words[end - 1].end), end

    def so_often(self, times: int, role: Role, index: int, end: int) -> Step:
        token, _ = self.step(role, index, end)
        token.times = times if times <= _MOST_OUTINGS else 0
        return token, end

    def numbered(self, role: Role, index: int, end: int) -> Step | None:
        """A keyword with the number or code that stands behind it."""
        if role is Role.VESSEL and (after := self._lettered_code(end) or self._bin_code(end)):
            return self.step(role, index, after)  # `bin A12`, `bin 22A`
        if role is Role.VESSEL and (vessel := self._vessel_number(end)):
            token, after = self.step(Role.NUMBERED_VESSEL, index, vessel[1])
            token.number = vessel[0]
            return token, after
        if role in (Role.MEASURE, Role.PRICE) and (after := self._measurement(role, end)):
            return self.step(Role.REFERENCE, index, after)
        if role in MOVING and self._is_a_lines_number(end):
            return self.step(role, index, end + 1)
        letter = self.words.cleaned[self.words.at(end).start : self.words.at(end).end]
        if role in THINGS and letter in tuple("ABCD") and self.past_code(end + 1) == end + 1:
            return self.step(role, index, end + 1)  # `line B`
        if role not in (*THINGS, *_DOCUMENTS) or not (after := self._code(role, end)):
            return None
        token, _ = self.step(Role.LABEL if role in _DOCUMENTS else role, index, after)
        digits = [word.text for word in self.words[end:after] if word.is_digits]
        token.number = int(digits[-1][:9])
        token.order = role in (Role.ORDER, Role.ORDER_SIGN) and len(digits) == 1
        return token, after

    def counted(self, quantity: Quantity, index: int, end: int) -> Step | None:
        """A bare number that counts what stands behind it."""
        words, number = self.words, quantity.readings[0][0].number
        if self.names.whole(words, end):
            return None
        after = words.skip("words.outings", end) if self.names.has_turnouts else 0
        if after and number in range(1, _MOST_OUTINGS + 1):
            return self.so_often(int(number), Role.REFERENCE, index, after)
        after = words.skip("words.periods", end)
        if after and not (number > _MOST_WEEKS and after == words.skip("dates.weekdays", end)):
            token, _ = self.step(Role.PERIOD, index, after)
            token.is_many = True
            return token, after
        if after := words.skip("words.measures", end):
            heads_the_next = words.role(end) and words.at(after).is_digits  # `3100 min 2500`
            is_stock = heads_the_next and number >= _MOST_THINGS
            return None if is_stock else self.step(Role.REFERENCE, index, after)
        role, after = words.role(end) or (Role.UNKNOWN, end)
        if role not in THINGS | STORES or number >= _MOST_THINGS or number % 1:
            return None
        if (name := self.names.loosely(words, end, typos=False)) and name.role is Role.PRODUCT:
            return None
        verb = words.role(index - 1)  # `used 45 end 455`
        heads_the_next = role is Role.THING and words.at(after).is_digits
        is_moved = heads_the_next and verb is not None and verb[0] in MOVING
        if number > _MOST_OUTINGS and (is_moved or self._is_the_only_figure(index)):
            return None
        if role is Role.PERSON and words[end].stem and self._counts_a_product(after):
            return None  # an adjective that only looks like a compound
        if self.numbered(role, end, after) and not self._is_figure(after):
            return None  # `received 90 truck 7`
        token, _ = self.step(Role.SEVERAL if role is Role.CARRIER else role, index, after)
        token.number, token.is_many = int(number), True
        return token, after

    def named_by(self, index: int, end: int) -> Step:
        """A number with an ending that makes a name of it: `2-es tartály`, `8-as út`."""
        role, after = self.words.role(end) or (Role.UNKNOWN, end)
        digits = self.words[index].text
        if role is Role.VESSEL and digits.isdigit() and len(digits) < 3:
            token, _ = self.step(Role.NUMBERED_VESSEL, index, after)
        elif role in (*THINGS, Role.ORDER):
            token, _ = self.step(Role.LABEL if role is Role.ORDER else role, index, after)
        elif self.names.is_bulk:  # `a 82-esen` is a road
            token, after = self.step(Role.ROAD, index, end)
        else:  # it may be a grade that is not kept here
            return self.step(Role.GOODS, index, end)
        token.number = int(digits[:9]) if digits.isdigit() else None
        token.order = role is Role.ORDER
        return token, after

    def coded(self, index: int) -> Step | None:
        """`T2` is a tank where liquids are kept, and `E40` a road where only bulk is."""
        end = self._lettered_code(index)
        if end != index + 2:
            return None
        if self.names.has_liquids and self.words.skip("words.tank_sign", index):
            return self.numbered(Role.VESSEL, index, index + 1)
        if self.names.is_bulk and self.words.skip("words.road_sign", index):
            token, _ = self.step(Role.ROAD, index, end)
            token.number = int(self.words[index + 1].text[:9])
            return token, end
        return None

    def _lettered_code(self, index: int) -> int:
        """The end of `A12` or `B3-2`, unless that is a name or a unit."""
        first, digits = self.words.at(index), self.words.at(index + 1)
        if not (first.is_word and len(first.text) < 3 and digits.is_digits and digits.tight):
            return 0
        is_other = self.names.whole(self.words, index) or read_unit(self.words, index, self.names)
        return 0 if is_other or first.text == "x" else self.past_code(index + 1)

    def _bin_code(self, index: int) -> int:
        digits, letter = self.words.at(index), self.words.at(index + 1)
        is_code = digits.is_digits and letter.tight and letter.text in tuple("abcdef")
        return self.past_code(index + 1) if is_code else 0

    def past_code(self, index: int) -> int:
        """Past the letters, digits and dashes that hang on to what came before."""
        at = self.words.at
        while at(index).tight:
            is_dash = at(index).text == "-" and at(index + 1).tight
            if not (at(index).is_word or at(index).is_digits or is_dash):
                break
            index += 1
        return index

    def _is_figure(self, index: int) -> bool:
        found = read_quantity(self.words, index, self.names)
        is_scaled = found is not None and self.words.skip("numbers.scales", index + 1) == found[1]
        return found is not None and bool(found[0].readings and (found[0].unit or is_scaled))

    def _code(self, role: Role, start: int) -> int:
        """The end of `no. 4471` or `1-ABC-123`; 0 if that is a quantity, a name or a time."""
        words, index = self.words, start
        for _ in range(2):
            index = words.skip("words.number_sign", index) or index
        is_signed = index > start and words[index - 1].text != ":"
        if index >= len(words) or self.names.whole(words, index) or self._is_figure(index):
            return 0
        if read_date(words, index, self.today) or read_clock(words, index):
            return 0
        end = self.past_code(index + 1)
        is_code = words[index].is_word or words[index].is_digits
        if not (is_code and any(word.is_digits for word in words[index:end])):
            return 0
        is_plain = not is_signed and end == index + 1
        if is_plain and self._is_no_code(role, index):
            return 0
        may_count = role not in _DOCUMENTS or words[start - 1].case in PREPOSITIONS
        may_count |= role is Role.LABEL and self.has_no_other_number(index)
        if is_plain and may_count and self._counts_a_product(end):
            return 0  # `line 12 clips`
        if role in _DOCUMENTS:
            return end + 2 * words.joined(end, "/")
        if not is_plain:
            return end
        is_joined = words[index].start == words[index - 1].end
        if words.at(end).is_digits and len(words[end].text) == 3 and not is_joined:
            return 0  # `line 2 300` may be 2,300
        if words[start - 1].case in PREPOSITIONS:
            return 0  # a word with a case ending has no number behind it
        # `truck 7` and `line 2`, but not `tanker 9000`
        verb = words.role(end)  # `tanker 418 unloaded 9000`
        is_subject = bool(verb and verb[0] in MOVING) and self.has_figure(end)
        is_short = len(words[index].text) < 3 + (role is Role.ROAD or is_subject)
        if not is_short or words.joined(end, ".,"):
            return 0
        other = end + 1 if verb and verb[0] is Role.AND else 0  # `pumps 1 and 2 sold 900`
        verb = words.role(other + 1) if other and words.at(other).is_digits else None
        is_before = verb and verb[0] in (Role.HAVE, Role.USE) and self.has_figure(other + 1)
        is_last = words.at(other).is_digits and words.at(other + 1).text in ("", ".")
        is_last &= not words.joined(other + 1, ".")
        is_pair = other and len(words.at(other).text) == 1 and (is_before or is_last)
        return other + 1 if is_pair else end

    def _is_a_lines_number(self, index: int) -> bool:
        """Behind a verb that is written in one with its goal: the Thai "issued-to-line 2 450"."""
        words, number = self.words, self.words.at(index)
        if not (words.unspaced and number.is_digits and len(number.text) == 1):
            return False
        verb, role_of = words[index - 1].text, words.lexicons[0].role_of
        is_placed = any(role_of(verb[cut:]) == Role.CONSUMER for cut in range(len(verb) - 2))
        is_bare = not (read_unit(words, index + 1, self.names) or words.joined(index + 1, ".,"))
        return is_placed and is_bare and self.has_figure(index + 1)

    def _is_the_only_figure(self, index: int) -> bool:
        """Of a short message that tells of lost pieces: `clips bent 42 bin`."""
        words, names = self.words, self.names
        if names.is_bulk or names.has_liquids or len(words) > _LONGEST_NOTE:
            return False
        roles = {role[0] for at in range(len(words)) if (role := words.role(at))}
        is_named = any(names.whole(words, at) for at in range(index))
        is_a_mishap = bool(roles & _MISHAPS) and not roles & PREPOSITIONS
        return is_named and is_a_mishap and self.has_no_other_number(index)

    def has_no_other_number(self, index: int) -> bool:
        """Digits that hang on to something, as in `C7`, are none."""
        return not any(
            w.is_digits and not w.tight and at != index for at, w in enumerate(self.words)
        )

    def _is_no_code(self, role: Role, index: int) -> bool:
        """`order 3,640`, and the Hungarian `kamion 24-et`, where it is the object."""
        words = self.words
        is_grouped = len(words[index].text) < 4 and len(words.at(index + 2).text) == 3
        is_object = words[index].case in (Role.GLUE, Role.VIA) and role not in _DOCUMENTS
        return is_object or (is_grouped and words.joined(index + 1, ".,"))

    def _counts_a_product(self, index: int) -> bool:
        """Whether a product follows that has no other figure."""
        words, flaw = self.words, self.words.role(index)
        named = flaw[1] if flaw and flaw[0] in _OF_A_PRODUCT else index
        name = self.names.whole(words, named) or self.names.loosely(words, named, typos=False)
        return name is not None and name.role is Role.PRODUCT and not self.has_figure(name.end)

    def has_figure(self, index: int) -> bool:
        """Soon after, and not as the number of a document."""
        for at in range(index, index + 4):
            if (role := self.words.role(at)) and role[0] in (*_DOCUMENTS, Role.AND):
                return False
            if self.words.at(at).is_digits or self.words.match("numbers.fractions", at):
                return True
        return False

    def _measurement(self, role: Role, index: int) -> int:
        """The end of `-3°C` or `1.89` after a word such as "temp" or "price"."""
        words = self.words
        while words.at(index).text in (":", "=", "-", "+"):
            index += 1
        found = read_quantity(words, index, self.names)
        if found is None or self.names.whole(words, index):
            return 0
        quantity, end = found
        is_depth = quantity.readings and quantity.unit in ("cm", "mm")
        is_an_amount = quantity.readings and quantity.readings[-1][0].number % 1 == 0
        if role is Role.PRICE and is_an_amount and quantity.unit in ("t", "L", PIECES):
            return 0  # `at the old price 2320 L`
        if role is Role.MEASURE and not is_depth:  # `because of the snow 40 t`
            is_small = quantity.readings and quantity.readings[0][0].number < _MOST_VESSELS
            if not is_small or quantity.unit or self.names.whole(words, end):
                return 0
        return words.skip("words.measures", end) or end

    def _vessel_number(self, index: int) -> tuple[int, int] | None:
        words = self.words
        index = (words.at(index).text != ":" and words.skip("words.number_sign", index)) or index
        number = words.at(index)
        if len(number.text) == 1 and "a" <= number.text <= "z":
            is_capital = words.cleaned[number.start].isupper()
            is_word = words.role(index) or self.names.surely(words, index)
            is_label = not is_word or (is_capital and not words.at(index + 1).tight)
            is_label |= bool(words.role(index)) and words.at(index + 1).text == ":"
            return (ord(number.text) - ord("a") + 1, index + 1) if is_label else None
        if not number.is_digits or len(number.text) > 2 or int(number.text) > _MOST_VESSELS:
            return None
        group = words.at(index + 1)  # `cuve 15 720` is 15,720, but `silo 1 250` is seldom 1,250
        is_figure = (
            words.joined(index + 1, ".,/")
            or read_unit(words, index + 1, self.names)
            or words.match("numbers.scales", index + 1)
            or (words.match("dates.months", index + 1) and read_date(words, index, self.today))
            or (len(number.text) == 2 and len(group.text) == 3 and group.is_digits)
        )
        name = self.names.whole(words, index + 1)
        if is_figure or read_clock(words, index) or (name and not self.has_figure(name.end)):
            return None
        return int(number.text), index + 1
