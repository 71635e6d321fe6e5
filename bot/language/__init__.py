"""Reads what field staff type. It knows names and words, and nothing of stock or the database.

    text ─lexemes─▶ ─tokenizer─▶ tokens ─clauses─▶ ─segments─▶ ─grammar─▶ statements

Every token is accounted for. One that is not known and stands with a quantity makes its
statement `unclear`, and then nothing of it is recorded without a question.
"""
