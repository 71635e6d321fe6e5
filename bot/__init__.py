"""Talks: the conversation, Telegram, the terminal, the schedule, charts and the command line."""
