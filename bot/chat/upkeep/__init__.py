"""Setting a network up, and looking after it, from the chat."""

from bot.chat.feature import Action, Command, Feature, Listener
from bot.chat.upkeep import adding, naming, tuning
from core.stock.people import ADMINS

FEATURE = Feature(
    commands=(
        Command("add", adding.add, ADMINS),
        Command("set", tuning.set_setting, ADMINS),
        Command("rename", naming.rename, ADMINS),
        Command("archive", naming.archive, ADMINS),
        Command("reopen", naming.reopen, ADMINS),
        Command("template", adding.send_template, ADMINS, slow=True),
    ),
    actions=(
        Action("add", adding.press, ADMINS),
        Action("set", tuning.press, ADMINS),
        Action("rename", naming.press, ADMINS),
    ),
    listeners=(
        Listener(adding.ADD, adding.typed, ADMINS),
        Listener(tuning.SET, tuning.typed, ADMINS),
    ),
)
