"""Store many rows at once. Through models, 400,000 sights would hold SQLite's one write lock for a minute."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model


def insert(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]], **shared: Any) -> None:
    """The rows hold what the database takes as it is: numbers, texts and None. Other fields get their defaults."""
    columns = {field.attname: field for field in model._meta.concrete_fields if not field.primary_key}
    rest = [name for name in columns if name not in fields]
    constants = tuple(_constant(columns[name], shared) for name in rest)
    names = [str(columns[name].column) for name in (*fields, *rest)]
    insert_into(model._meta.db_table, names, ((*row, *constants) for row in rows))


def insert_into(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    quote = connection.ops.quote_name
    target = f"{quote(table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)  # type: ignore[arg-type]


def _constant(field: Any, shared: Mapping[str, Any]) -> Any:
    return field.get_db_prep_save(shared.get(field.attname, field.get_default()), connection)
