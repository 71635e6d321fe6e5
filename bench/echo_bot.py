"""The yardstick: python-telegram-bot with its defaults, answering each text with itself."""

import os

from telegram import Update
from telegram.ext import Application, MessageHandler, filters


async def echo(update: Update, context: object) -> None:
    assert update.message
    await update.message.reply_text(update.message.text or "")


builder = Application.builder().token(os.environ["TELEGRAM_BOT_TOKEN"])
application = builder.base_url(f"{os.environ['TELEGRAM_API_URL']}/bot").build()
application.add_handler(MessageHandler(filters.TEXT, echo))
application.run_polling()
