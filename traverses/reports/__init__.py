"""Result -> sentences and tables, for pages and for the terminal alike. No Django."""
