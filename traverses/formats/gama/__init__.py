"""The input of GNU Gama's gama-local, read and written."""
