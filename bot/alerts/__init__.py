"""Reorder prompts and run-out warnings."""
