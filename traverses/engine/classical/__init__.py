"""Traverses and node networks by the classical rules."""
