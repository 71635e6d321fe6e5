"""Remembers: SQLite, migrations, sheets in and out, and the published tables."""
