"""Editing a message, the Undo button, `/undo` and `/history`."""


async def test_an_edit_replaces_the_entries_at_their_time(world):
    await world.say("ridge", "salt 610")
    sent_at = world.now
    await world.play("""
        at 2027-01-13 08:00
        ridge edits> salt 601
        ridge< in stock 601 t … Your edit took back: counted 610 t salt
        ridge edits> salt 601
    """)
    assert (world.standing("Ridge").on_hand, world.standing("Ridge").counted_at) == (601, sent_at)
    await world.play("""
        ridge edits> never mind
        ridge< took back: counted 601 t … nothing was recorded
    """)
    assert world.facts() == []


async def test_an_edit_can_mend_a_message_that_was_not_understood(world):
    await world.play("""
        ridge> salt 6O1
        ridge< Not recorded: I can't make out a quantity in “salt 6O1”
        ridge edits> salt 601
        ridge< 601 t
    """)


async def test_undo_goes_back_one_message_at_a_time_and_withdraws_the_prompt(world):
    await world.say("ridge", "salt 600")
    await world.say("ridge", "salt 59")
    await world.play("""
        ridge> /undo
        ridge< Undone: counted 59 t salt at Ridge. On hand at Ridge: 600 t
        chief~ Ridge no longer needs an order
        ridge> /undo
        ridge< Undone: counted 600 t
        ridge> /undo
        ridge< no report to take back
    """)


async def test_the_undo_button_is_for_the_sender_and_the_sites_supervisors(world):
    await world.say("ridge", "salt 600", "group")
    undo = world.button("group", "Undo")
    assert "Only whoever sent it" in await world.press("vale", undo)
    assert len(world.facts()) == 1
    await world.press("chief", undo)
    assert "already been undone" in await world.press("ridge", undo)
    assert world.facts() == []


async def test_an_undo_button_takes_back_only_what_its_message_shows(world):
    await world.say("quay", "diesel 9000, petrol 30000")
    await world.press("quay", "Yes")
    await world.press("quay", "Undo")
    assert world.facts() == [("Quay", "diesel", "count", 9000)]


async def test_history_shows_who_made_each_entry_within_ones_scope(world):
    await world.say("vale", "salt 900")
    await world.say("ridge", "salt 600")
    await world.say("chief", "Ridge used 25")
    await world.say("chief", "/undo")
    await world.play("""
        ridge> /history
        ridge< entries at Ridge … used 25 t salt · Chief (undone) … counted 600 t salt · Ridge
        quay> /history
        quay< no entries yet
    """)
    assert "900" not in world.inbox("ridge")[-1].text
    assert "Vale: counted 900 t" in await world.say("chief", "/history")


async def test_a_new_message_that_corrects_a_delivery_is_not_taken_for_a_count(world):
    await world.play("""
        vale> salt 800
        vale< 800 t
        vale> yesterday received 120
        vale< received 120 t
        vale> sorry 130
        vale< You just reported: received 120 t salt. Does “sorry 130” replace that? … keep both
        vale presses Yes. Received 130 t
        vale~ Undone: received 120 t … received 130 t, on Tue 12 Jan
        vale> sorry, now 790
        vale< in stock 790 t
    """)
    assert [fact[2:] for fact in world.facts()] == [
        ("receipt", 130),
        ("count", 800),
        ("count", 790),
    ]
