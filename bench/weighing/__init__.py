"""Fits the reader's weights to labelled messages."""
