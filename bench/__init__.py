"""Speed and memory, measured on loopback. `make bench` runs them."""

Row = tuple[str, str, str, bool]
"""What was measured, the figure, the target, and whether it is met."""
