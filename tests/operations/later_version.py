"""Settings of the product as a later version would have it: with one more migration, which moves and rewrites data."""

from surveyweb.settings import *  # noqa: F403

MIGRATION_MODULES = {"traverses": "tests.operations.later_migrations"}
