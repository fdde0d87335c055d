"""What is said about reductions, heights and map grids."""

MESSAGES: dict[str, str] = {}
