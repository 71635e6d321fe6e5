"""The clues to whether a figure is a count, a receipt, use, a loss, or no report at all."""

from collections.abc import Iterator
from itertools import pairwise

from bot.language.grammar.claims import Claim
from bot.language.weighing.outline import GRAMMAR, Figure, forms_of, roles_of, words_of
from bot.language.weighing.weights import ANY_WORD

_UNITS = ("", "t", "kg", "m3", "L", "pcs", "%", "cm", "turnouts")
_NEAR = 3  # words or roles on either side
_FAR = 3  # times as much
_SUMMED = 4  # figures on either side


def clues(figure: Figure) -> set[str]:
    judged = (*_of_the_grammar(figure), *_of_other_verdicts(figure))
    return {
        *(GRAMMAR + clue for clue in judged),
        *_of_sizes(figure),
        *_of_words(figure),
        *_of_length(figure),
    }


def _verdict(claim: Claim) -> str:
    said = claim.statement
    return f"{said.mood or ('sure' if claim.is_sure else 'doubted')} {said.kinds[0]}"


def _of_words(figure: Figure) -> list[str]:
    claim, around = figure.claim, figure.around
    found = [f"own {form}" for form in forms_of(figure.own)]
    has_no_verb = claim.is_bare or not claim.is_firm
    for name, zone in zip(around._fields, around, strict=True):
        if not zone:
            continue
        roles, words = roles_of(zone), words_of(zone)
        found += [ANY_WORD + word for word in words]
        found += [f"{name} {said}" for said in (*roles, *words)]
        if name in ("ahead", "left", "right", "behind"):
            found += [f"{name} {one} {other}" for one, other in pairwise(roles)]
        if has_no_verb and name not in ("left", "right"):
            side = "earlier" if name in ("first", "previous", "ahead") else "later"
            found += [f"bare {name} {role}" for role in roles]
            found += [f"bare {side} {form}" for form in forms_of(zone)]
    for said_in in (words_of, roles_of):
        left, right = said_in(around.left), said_in(around.right)
        before = ["START", *said_in(around.ahead[-_NEAR:]), *left][::-1]
        behind = [*right, *said_in(around.behind[:_NEAR]), "END"]
        found += [f"pair {one} {other}" for one, other in pairwise([*left, "#", *right])]
        found += [f"{n} before {said}" for n, said in enumerate(before[:_NEAR], 1)]
        found += [f"{n} behind {said}" for n, said in enumerate(behind[:_NEAR], 1)]
        found.append(f"between {before[0]} {behind[0]}")
    return [*found, " ".join(["shape", *roles_of(around.left), "#", *roles_of(around.right)])]


def _of_length(figure: Figure) -> Iterator[str]:
    """The more that is said, the more may have been missed."""
    own = min(len(figure.own) // 2, 5)
    rest = min((sum(map(len, figure.around)) - len(figure.own)) // 4, 3)
    yield from (f"length {own} {rest}", f"{GRAMMAR}{_verdict(figure.claim)} length {own}")
    yield f"unknown words {min(roles_of(figure.own).count('UNKNOWN'), 3)}"


def _of_the_grammar(figure: Figure) -> Iterator[str]:
    claim, verdict = figure.claim, _verdict(figure.claim)
    said, segment, kind = claim.statement, claim.segment, claim.statement.kinds[0]
    how = "firm" if claim.is_firm else "bare" if claim.is_bare else "hinted"
    yield from (verdict, f"{verdict} {how}", f"kinds {' '.join(dict.fromkeys(said.kinds))}")
    yield f"{verdict} inherits {claim.inherits}"
    yield f"{verdict} after {figure.joint}"
    yield f"{verdict} product first {segment.is_product_first} of {min(2, len(said.products))}"
    yield f"{kind} doubts {min(3, len(set(claim.doubts)))}"
    yield from (f"{verdict} own {role}" for role in roles_of(figure.own))
    yield f"{kind} dated {bool(said.when.days)} tenseless {said.when.tenseless}"
    for token in segment.tokens:
        role = token.role.upper()
        yield f"settled {role} bound {token.bound}"
        yield f"{kind} settled {role} before {segment.before(token)}"
        yield f"shade {token.shade or 'none'}"
    for token in claim.doubts:
        item = figure.outline[figure.outline.place(token)]
        where = "own" if token in segment.tokens else "far"
        yield f"doubt {where} {item.role} bound {token.bound}"
        yield f"{kind} {how} doubt {where} {item.role}"
        for word in item.words:
            yield from (f"doubt {word}", f"{kind} doubt {word}")


def _of_other_verdicts(figure: Figure) -> Iterator[str]:
    claim = figure.claim
    own = f"{claim.statement.kinds[0]} {'firm' if claim.is_firm else 'loose'}"
    yield f"{own} figures {min(figure.at, 2)} {min(len(figure.claims) - figure.at - 1, 2)}"
    for side, other in _neighbours(figure):
        yield f"{own} {side} {_verdict(other)}"
        yield f"{side} {other.statement.kinds[0]} {_ratio(claim, other)}"


def _of_sizes(figure: Figure) -> Iterator[str]:
    """They count only against each other, for every site has its own."""
    claim, quantity = figure.claim, figure.claim.statement.quantity
    yield f"unit {quantity.unit if quantity.unit in _UNITS else 'other'}"
    yield f"in words {quantity.in_words} vague {quantity.vague} sign {quantity.sign or 'none'}"
    for side, other in _neighbours(figure):
        yield f"{side} {_ratio(claim, other)}"
        yield f"{side} same unit {other.statement.quantity.unit == quantity.unit}"
    near = figure.claims[max(0, figure.at - _SUMMED) : figure.at + _SUMMED + 1]
    for pair in pairwise(its.segment.size for its in near if its is not claim):
        more, less = max(pair), min(pair)
        results = {more + less: "sum", more - less: "difference", more * less: "product"}
        if claim.segment.size in results:
            yield f"is the {results[claim.segment.size]}"


def _neighbours(figure: Figure) -> Iterator[tuple[str, Claim]]:
    for side, at in (("previous", figure.at - 1), ("following", figure.at + 1)):
        if 0 <= at < len(figure.claims):
            own, its = figure.claim.statement, figure.claims[at].statement
            is_same = (own.sites, own.products) == (its.sites, its.products)
            yield f"{side} {'same' if is_same else 'other'}", figure.claims[at]


def _ratio(claim: Claim, other: Claim) -> str:
    size, its = claim.segment.size, other.segment.size
    ratio = "equal" if size == its else "larger" if size > its else "smaller"
    return f"far {ratio}" if max(size, its) > _FAR * min(size, its) else ratio
