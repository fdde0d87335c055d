"""The whole database as one file, which either kind of database and every later version can take back."""
