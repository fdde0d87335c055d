"""Rigorous adjustment in one, two and three dimensions."""
