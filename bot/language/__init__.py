"""Reads what field staff type. It knows names and words, and nothing of stock or the database.

    text ─lexemes─▶ ─vocabulary─▶ words ─scanning─▶ tokens ─grammar─▶ claims ─weighing─▶ statements

No code here knows one language from another: all of that is in `bot/wording`. Every
token is accounted for, and one that could change a statement's meaning puts it in doubt.
"""
