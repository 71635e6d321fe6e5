"""What can be said of a word that is in no list."""

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.language.names import Names
from bot.language.vocabulary.roles import VERBS, Role
from bot.language.vocabulary.typos import is_typo
from bot.language.vocabulary.words import Words

_SHORT = 5  # letters


def slipped_roles(words: Words, index: int) -> set[Role]:
    """Of the keywords that it is a slip of the finger for."""
    typed = words[index].text
    return {
        Role(lexicon.role_of(word))
        for lexicon in words.lexicons
        for word, _, _ in process.extract(
            typed, lexicon.corrected, scorer=OSA.distance, score_cutoff=2
        )
        if _is_slip(typed, word)
    }


def is_grave(words: Words, index: int, end: int) -> bool:
    """Whether it may be a garbled figure, a misspelt "not" or "Friday", or part of a verb."""
    word = words[index]
    if not word.is_word or (len(word.text) < 3 and end == index + 1):
        return True
    if words.unspaced and words.unspaced.is_script(word.text):
        before = words.role(index - 1)
        is_a_place = before is not None and before[0] is Role.FROM
        return not is_a_place and any(_is_verb_touching(words, n, index) for n in (index - 1, end))
    return end == index + 1 and any(
        process.extractOne(word.text, lexicon.grave_words, scorer=OSA.distance, score_cutoff=1)
        for lexicon in words.lexicons
    )


def may_be_a_day(words: Words, index: int) -> bool:
    """`wensday`, `ystrdy`: a day's name with two slips, or with only some of its letters."""
    typed = words[index].text
    return len(typed) >= _SHORT and any(
        _is_left_of(typed, day) or (len(typed) > _SHORT + 1 and OSA.distance(typed, day) <= 2)
        for lexicon in words.lexicons
        for day in lexicon.day_names
        if day[0] == typed[0]
    )


def _is_left_of(typed: str, word: str) -> bool:
    letters = iter(word)
    return all(letter in letters for letter in typed)


def is_proper(words: Words, index: int, end: int) -> bool:
    """`Acme`, `E40`."""
    typed = words.cleaned[words[index].start : words[end - 1].end]
    starts_sentence = words.at(index - 1).text in ("", ".", "!", "?", "\n")
    return typed[0].isupper() and not starts_sentence and not words.cleaned.isupper()


def may_be_a_product(words: Words, index: int, names: Names) -> bool:
    """`sat 420` and `sale 420`, where salt is kept and not named."""
    word = words[index].spelt
    return any(
        word.isascii()
        and product.startswith(word[:2])
        and len(word) <= len(product)
        and OSA.distance(word, product) == 1
        and all(other.text != product for other in words)
        for product in names.products
    )


def _is_verb_touching(words: Words, other: int, index: int) -> bool:
    role = words.role(other) if other >= 0 else None
    return role is not None and role[0] in VERBS and not words.is_gap(max(other, index))


def _is_slip(typed: str, keyword: str) -> bool:
    """One slip from a short keyword is often another word. There, only a swap of letters counts,
    and not of the first: `uesd`, but not `Acme`."""
    is_swap = typed[0] == keyword[0] and sorted(typed) == sorted(keyword)
    return (len(keyword) > _SHORT or is_swap) and is_typo(typed, keyword)
