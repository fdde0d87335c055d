"""Trigonometric heights, closed and distributed as the classical methods do it."""
