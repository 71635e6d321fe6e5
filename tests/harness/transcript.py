"""Conversations written as transcripts.

    ridge> salt 250                   Ridge's operator sends this (\\n is a new line)
    ridge< Ridge … 250 t [Undo]       and gets this: the parts between "…" in order
    chief presses Order               the newest button with that in its label
    chief~ Chief ordered              one of the chief's earlier messages now reads so
    chief! already ordered            the toast after the press
    ridge edits> salt 260
    ridge in group> salt 250          the reply is then `group< …`
    at 2027-01-14 07:00               the clock moves on

Every message that the bot sends, to anyone, must have its `<` line.
"""

import re

from tests.harness.network import CHATS

_LINE = re.compile(r"(\w+)(>|<|~|!| presses| edits>| in group>|(?<=^at)) (.*)")


def reads(text, expected):
    parts = (re.escape(" ".join(part.split())) for part in expected.split("…"))
    return re.search(".*".join(parts), " ".join(str(text).split()))


async def play(world, transcript):
    mark, unread, toast = len(world.api.shown), [], None
    for line in filter(None, map(str.strip, transcript.splitlines())):
        who, verb, text = _LINE.fullmatch(line).groups()
        if verb == "<":
            theirs = [shown for shown in unread if shown.chat_id == CHATS[who]]
            assert theirs, f"{line!r}: nothing came; unread: {_listed(unread)}"
            assert reads(theirs[0], text), f"{line!r}: it reads {str(theirs[0])!r}"
            unread.remove(theirs[0])
        elif verb == "~":
            edited = [shown for shown in world.inbox(who) if shown.edits]
            assert any(reads(shown, text) for shown in edited), f"{line!r}: {_listed(edited)}"
        elif verb == "!":
            assert reads(toast, text), f"{line!r}: the toast reads {toast!r}"
        else:
            assert not unread, f"unexpected before {line!r}: {_listed(unread)}"
            toast = await _act(world, who, verb.strip(), text.replace("\\n", "\n"))
            unread, mark = world.api.shown[mark:], len(world.api.shown)
    assert not unread, f"unexpected at the end: {_listed(unread)}"


def _act(world, who, verb, text):
    match verb:
        case ">":
            return world.say(who, text)
        case "in group>":
            return world.say(who, text, "group")
        case "edits>":
            return world.edit(who, text)
        case "presses":
            return world.press(who, text)
    return world.advance(text)


def _listed(messages):
    names = {chat_id: name for name, chat_id in CHATS.items()}
    return "".join(f"\n{names.get(shown.chat_id, shown.chat_id)}< {shown}" for shown in messages)
