"""Decides: quantities, the ledger, policies and statistics. No I/O and no clock."""
