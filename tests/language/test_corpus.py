"""No message of the corpus is misread, and few are asked about."""

from collections import Counter

import pytest

from tests.language.grading import ALIASES, CORPUS, MISREAD, RIGHT, TODAY, UNDATED, grade


def assert_read(graded, least_shares):
    assert [text for text, _, result in graded if result == MISREAD] == []
    sizes = Counter(group for _, group, _ in graded)
    for group, least in least_shares.items():
        asked = [text for text, its, result in graded if its == group and result != RIGHT]
        assert len(asked) <= (1 - least) * sizes[group], "\n".join(asked)


@pytest.mark.parametrize("language", ALIASES)
def test_reports_in_each_language(language):
    graded = list(grade(CORPUS / f"{language}.tsv", language, TODAY))
    assert_read(graded, {"short": 0.95, "sentence": 0.9})


@pytest.mark.parametrize("language", ["nl", "fr", "hu"])
def test_ordinary_sentences(language):
    graded = list(grade(CORPUS / f"ordinary_{language}.tsv", language, TODAY))
    assert_read(graded, {"sentence": 0.9})


@pytest.mark.parametrize("name", UNDATED)
def test_english_forms_and_traps(name):
    graded = list(grade(CORPUS / f"{name}.tsv", "en", "2027-01-13", dated=False))
    assert_read(graded, {"": 0.99})


@pytest.mark.parametrize("language", list(ALIASES)[1:])
def test_everyone_is_understood_in_english(language):
    graded = list(grade(CORPUS / "everyday.tsv", language, "2027-01-13", dated=False))
    assert_read(graded, {"": 0.96})


def test_traps_with_their_days():
    assert_read(list(grade(CORPUS / "traps.tsv", "en", TODAY)), {"": 0.99})
