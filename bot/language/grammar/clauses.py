"""Cuts tokens into clauses."""

from collections.abc import Iterator

from bot.language.grammar.links import linked
from bot.language.grammar.particles import settle_particles
from bot.language.grammar.prepositions import bind
from bot.language.grammar.run import Run
from bot.language.grammar.sharing import settle_sharing
from bot.language.grammar.small_words import settle
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    ENDS,
    HAPPENED,
    MOODS,
    MOVING,
    NOUNS,
    PREPOSITIONS,
    STORES,
    TWO_SENSES,
    VERBS,
    Role,
)

_BREAK_STRENGTH = ("", "and", ",", ".", "?", "\n", "\n\n")
SAME_SENTENCE = _BREAK_STRENGTH[:3]
_BREAK_OF = {**dict.fromkeys(",/|()[]", ","), **dict.fromkeys(".;!", "."), "?": "?", "\n": "\n"}
_OPENERS = (Role.OPENER, Role.THEN, Role.CORRECTION)
_TOLD = HAPPENED | TWO_SENSES | {Role.COUNT}
_NAMING = STORES | {Role.PRODUCT, Role.SORT, Role.SITE, Role.DATE, Role.CLOCK, Role.GLUE}
_NAMING |= {Role.UNIT, Role.COLON, Role.TOTAL, Role.NOW, *PREPOSITIONS}
_A_LEVEL = {Role.HINT, Role.COPULA, Role.TOTAL, Role.QUANTITY, Role.GLUE}
_OF_A_DOCUMENT = {Role.LABEL, Role.REFERENCE, Role.DATE, Role.CLOCK, Role.SITE, Role.PRODUCT}
_LONGEST_CLAUSE = 200  # tokens, to bound the work on a wall of text


class Clause(Run):
    """Without the words that change nothing."""

    def __init__(self, tokens: list[Token], joined_by: str) -> None:
        super().__init__(tokens)
        self.joined_by = joined_by
        """The strongest break before it: one of `_BREAK_STRENGTH`."""
        self.is_heading = tokens[-1].role is Role.COLON

    @property
    def is_a_document(self) -> bool:
        """`delivery note 4521`: a figure beside it is likelier what came than what is there."""
        return self.has({Role.LABEL}) and self.roles <= _OF_A_DOCUMENT

    @property
    def may_name_goods(self) -> bool:
        """`crushed zorp`, unlike a sentence such as `the zorp is flimming`."""
        is_a_sentence = len(self.tokens) > 1 and any(token.after_glue for token in self.tokens)
        return self.roles == {Role.UNKNOWN} and not is_a_sentence


def clauses_of(tokens: list[Token]) -> Iterator[Clause]:
    pending = ""
    settle_sharing(tokens)
    for run, joined_by, asks in _runs(linked(_with_gaps_settled(tokens))):
        pending = _stronger(pending, joined_by)
        clause = Clause(run, pending)
        asks &= not any(token.shade == "please_note" for token in run)
        for step in (settle_particles, Run.drop_glue, settle, Run.drop_glue, bind, Run.drop_glue):
            step(clause)
        if asks:
            clause.tokens.append(Token(Role.QUESTION, run[-1].end, run[-1].end))
        if clause.tokens:
            yield clause
            pending = ""


def _runs(tokens: list[Token]) -> Iterator[tuple[list[Token], str, bool]]:
    """The tokens between breaks, the break before them, and whether a question mark follows."""
    run: list[Token] = []
    joined_by, roles = "", set[Role]()
    for token in tokens:
        has_quantity = Role.QUANTITY in roles
        opens = (token.role in _OPENERS and has_quantity) or len(run) >= _LONGEST_CLAUSE
        # `spilled 40 when the hose burst` is whole without its end. `120 when it comes` is not.
        explains = token.role is Role.WHEN and has_quantity and roles & _TOLD
        if token.role in ENDS or opens or explains:
            mark = "and" if token.role is Role.AND else _BREAK_OF.get(token.mark, ",")
            if run:
                yield run, joined_by, mark == "?"
                run, joined_by, roles = [], "", set()
            joined_by = "\n\n" if mark == joined_by == "\n" else _stronger(joined_by, mark)
            if token.role in ENDS or explains:
                continue
        run.append(token)
        roles.add(token.role)
    if run:
        yield run, joined_by, False


def _with_gaps_settled(tokens: list[Token]) -> list[Token]:
    """Where there are no spaces between words, one either ends a clause or means nothing."""
    left, last = set[Role](), Role.BREAK
    for index, token in enumerate(tokens):
        if token.role is Role.GAP and left - {Role.GLUE}:
            right = set[Role]()
            for following in tokens[index + 1 : index + 30]:
                if following.role in (Role.GAP, *ENDS):
                    break
                right.add(following.role)
            if not _belong_together(left, last, right):
                token.role, token.mark = Role.BREAK, ","
        if token.role in ENDS:
            left = set()
        elif token.role not in (Role.GAP, Role.GLUE):
            left.add(last := token.role)
    return tokens


def _belong_together(left: set[Role], last: Role, right: set[Role]) -> bool:
    if left <= _NAMING or last in (*PREPOSITIONS, Role.PLAN, Role.NEGATION, Role.WARY, Role.AFTER):
        return True
    if last is Role.PRODUCT and Role.QUANTITY in left & right and Role.PRODUCT not in right:
        return True
    if last is Role.QUANTITY and Role.UNKNOWN in right and Role.QUANTITY not in right:
        return not right & (VERBS | _NAMING - {Role.GLUE, Role.UNIT})  # it may be the figure's unit
    if {Role.AFTER, Role.QUANTITY} <= left and not left & COUNTING and right & COUNTING:
        return True  # "after receiving 100", and then what there is
    only_names = right <= _NAMING | {Role.QUANTITY}
    if Role.RETURNED in left and Role.QUANTITY not in left & right:  # and to whom
        is_whom = right - {Role.GLUE, *PREPOSITIONS} == {Role.SUPPLIER}
        if is_whom or (last is Role.SUPPLIER and only_names):
            return True
    if Role.QUANTITY not in left:  # a verb or a heading, and then its figure
        if left & NOUNS and left <= _NAMING | NOUNS and right <= _A_LEVEL:
            return True  # "the sales of Monday stand at 1975"
        is_for_a_user = last is Role.CONSUMER and bool(left & MOVING)
        return only_names and (is_for_a_user or last in VERBS | _NAMING | set(MOODS))
    if only_names or right <= {Role.QUESTION, Role.GLUE}:
        return not (Role.PRODUCT in left and {Role.PRODUCT, Role.QUANTITY} <= right)
    is_predicate = right <= _NAMING - {Role.PRODUCT} | VERBS | set(MOODS)
    return is_predicate and not left & (_TOLD | COUNTED)


def _stronger(one: str, other: str) -> str:
    return max(one, other, key=_BREAK_STRENGTH.index)
