"""The files of total stations and field computers: one module for each format, each with a function `read`."""
