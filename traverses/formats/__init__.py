"""Bytes -> Survey, and Result -> bytes. One module for each format, and no Django."""
