"""Surveyweb: traverses and control networks in the browser."""

__version__ = "0.1.0"
