"""The clues to whether a count was made after the movements that are told with it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from bot.language.weighing.outline import Figure, forms_of, roles_of, words_of
from core.stock.ledger import Kind


def open_counts(figures: list[Figure], today: date) -> Iterator[tuple[Figure, list[Figure]]]:
    """Each count that is its stock's only one that day, and opens or closes its movements."""
    groups = defaultdict(list)
    for figure in figures:
        said = figure.claim.statement
        if said.products and not (said.mood or figure.claim.is_aside):
            groups[said.sites, said.products, said.when.days or (today,)].append(figure)
    for group in groups.values():
        counts = [figure for figure in group if figure.claim.statement.kinds[0] is Kind.COUNT]
        if len(counts) == 1 < len(group) and counts[0] in (group[0], group[-1]):
            yield counts[0], [figure for figure in group if figure is not counts[0]]


def clues(count: Figure, movements: list[Figure]) -> set[str]:
    is_first = count.at < movements[0].at
    place, movement = ("first", movements[0]) if is_first else ("last", movements[-1])
    earlier, later = (count, movement) if is_first else (movement, count)
    counted, moved = count.claim.statement, movement.claim.statement
    found = [place, f"{place} {moved.kinds[0]}", f"{place} after {later.joint}"]
    found.append(f"{place} said {counted.sequence or 'nothing'} {moved.sequence or 'nothing'}")
    found.append(
        f"{place} {moved.kinds[0]} larger {movement.claim.segment.size > count.claim.segment.size}"
    )
    clocks = counted.earlier_today or counted.when.clock, moved.earlier_today or moved.when.clock
    is_later = clocks[0] > clocks[1] if clocks[0] and clocks[1] else None
    found.append(f"{place} timed {bool(clocks[0])} {bool(clocks[1])} later {is_later}")
    zones = {
        "opening": [*earlier.around.ahead, *earlier.around.left],
        "middle": count.outline[earlier.place + 1 : later.place],
        "closing": [*later.around.right, *later.around.behind],
        "count": count.own,
        "movement": movement.own,
    }
    for name, zone in zones.items():
        found += [f"{place} {name} {said}" for said in (*roles_of(zone), *words_of(zone))]
    found += [f"count {form}" for form in forms_of(count.own)]
    found += [f"movement {form}" for form in forms_of(movement.own)]
    return set(found)
