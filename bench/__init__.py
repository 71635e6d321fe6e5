"""Measurements of speed, memory and results, and the fitting of the reader's weights."""

Row = tuple[str, str, str, bool]
"""What was measured, the figure, the target, and whether it is met."""
