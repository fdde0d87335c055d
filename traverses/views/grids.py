"""The editable tables of stations and of observations, which behave alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django_htmx.http import trigger_client_event

from traverses.engine.problems import Problem, Refusal
from traverses.forms.cells import Column, read_row, set_columns, station_columns
from traverses.forms.fields import in_words
from traverses.models import NetworkRow, ObservationSet, Project, RecordedRow, SheetRow, Sight, Station
from traverses.views.access import Request
from traverses.views.responses import whole_number
from traverses.workflow import editing
from traverses.workflow.stored_words import OF_A_RUN, reworded

_PAGE = 100

Stored = Station | RecordedRow


class Cell(NamedTuple):
    column: Column
    text: str
    """As stored; in a new row, as typed."""
    note: str = ""
    error: str = ""


class GridRow(NamedTuple):
    id: int
    url: str
    line: int | None
    points: tuple[str, ...]
    cells: tuple[Cell, ...]


@lru_cache(maxsize=2000)
def _markup(row: GridRow, is_ordered: bool, marked: int, language: str | None) -> str:
    """A row's markup depends on these alone, and rendering it takes most of a page's time."""
    return render_to_string("parts/grid.html#row", {"row": row, "is_ordered": is_ordered, "marked": marked})


@dataclass(frozen=True)
class Grid:
    project: Project
    columns: list[Column]
    stored: QuerySet[Any]
    add_url: str
    row_url: Callable[[int], str]
    is_ordered: bool = False
    takes_rows: bool = True

    def rows(self, stored: Sequence[Stored]) -> list[GridRow]:
        on_sheet = [row.station for row in stored if isinstance(row, SheetRow)]
        stations = {s.name: s for s in self.project.stations.filter(name__in=on_sheet)} if on_sheet else {}
        return [
            GridRow(
                row.pk,
                self.row_url(row.pk),
                row.line,
                _points(row),
                tuple(_cell(c, row, stations) for c in self.columns),
            )
            for row in stored
        ]

    def context(self, request: Request, marked: int = 0) -> dict[str, Any]:
        """Open on the page that holds the marked row, which `?row=` can name too."""
        marked, number = marked or whole_number(request.GET.get("row")), whole_number(request.GET.get("page"), 1)
        if marked and (row := self.stored.filter(pk=marked).first()):
            earlier = {"position__lt": row.position} if isinstance(row, RecordedRow) else {"pk__lt": row.pk}
            number = self.stored.filter(**earlier).count() // _PAGE + 1
        wanted = "" if marked else request.GET.get("q", "").replace("\0", "").strip()
        page = Paginator(self._holding(wanted), _PAGE).get_page(number)
        return {
            "grid": self,
            "page": page,
            "rows": [_markup(row, self.is_ordered, marked, get_language()) for row in self.rows(list(page))],
            "blank": [Cell(column, "") for column in self.columns],
            "marked": marked,
            "searchable": bool(wanted) or page.has_other_pages(),
            "ends_in_draft": self.takes_rows and not wanted and not page.has_next(),
        }

    def _holding(self, name: str) -> QuerySet[Any]:
        fields = [column.field for column in self.columns if column.field in ("name", "station", "target")]
        matches = Q(*((f"{field}__icontains", name) for field in fields), _connector=Q.OR)
        return self.stored.filter(matches) if name else self.stored


def station_grid(project: Project) -> Grid:
    add_url = reverse("stations", args=[project.pk])
    columns = station_columns(project)
    return Grid(project, columns, project.stations.all(), add_url, lambda pk: reverse("station", args=[pk]))


def set_grid(observation_set: ObservationSet) -> Grid:
    is_typed = observation_set.kind != ObservationSet.Kind.NETWORK
    return Grid(
        observation_set.project,
        set_columns(observation_set),
        observation_set.rows,
        reverse("rows", args=[observation_set.pk]),
        lambda pk: reverse("row", args=[observation_set.pk, pk]),
        is_ordered=is_typed,
        takes_rows=is_typed,
    )


def _points(row: Stored) -> tuple[str, ...]:
    if isinstance(row, NetworkRow):
        return row.at
    return (row.station, row.target) if isinstance(row, Sight) else (str(row),)


def _cell(column: Column, row: Stored, stations: dict[str, Station]) -> Cell:
    holder: Stored | None = row
    column = column.of(row)
    if isinstance(row, SheetRow) and column.field in editing.COORDINATES:
        holder = stations.get(row.station)
    if holder is None:
        return Cell(column, "")
    text = column.text(getattr(holder, column.field))
    if column.field in holder.recorded:
        first = column.text(holder.recorded[column.field])
        first = dict(column.choices).get(first) or first or _("empty")
        return Cell(column, text, _("recorded: {value}").format(value=first))
    if isinstance(holder, Station) and holder.adoption and column.field == "description":
        source = reworded(holder.adoption["source"], OF_A_RUN)
        return Cell(column, text, _("adopted from {source}").format(source=source))
    is_approximate = text and holder is not row and isinstance(holder, Station) and holder.kind != Station.Kind.CONTROL
    return Cell(column, text, _("not control") if is_approximate else "")


def changed(response: HttpResponse) -> HttpResponse:
    return trigger_client_event(response, "data-changed", after="receive")


def save_cell(request: Request, grid: Grid, row: Stored) -> HttpResponse:
    column = next((column.of(row) for column in grid.columns if column.field == request.POST.get("field")), None)
    if column is None or column.is_fixed:
        raise Http404
    error = ""
    try:
        value, seen = column.read(request.POST.get("value", "")), request.POST.get("seen", "")
        editing.change_value(
            project=grid.project,
            user=request.user,
            row=row,
            field=column.field,
            value=value,
            seen=seen,
            as_text=column.text,
        )
    except Refusal as refused:
        error = _words(refused.problems[0], column)
    row.refresh_from_db()
    [shown] = grid.rows([row])
    # A sheet's coordinates belong to the station, so they follow its name.
    followers = editing.COORDINATES if isinstance(row, SheetRow) and column.field == "station" else ()
    cells = [cell._replace(error=error) for cell in shown.cells if cell.column == column]
    cells += [cell for cell in shown.cells if cell.column.field in followers]
    return changed(render(request, "parts/grid.html#states", {"row": shown, "cells": cells}))


def save_row(request: Request, grid: Grid, store: Callable[[dict[str, Any]], Stored]) -> HttpResponse:
    if not grid.takes_rows:
        raise Http404
    values, faults = read_row(grid.columns, request.POST)
    if not faults:
        try:
            [row] = grid.rows([store(values)])
        except Refusal as refused:
            faults = {grid.columns[0].field: refused.problems[0]}
        else:
            return changed(render(request, "parts/grid.html#row", {"row": row, "is_ordered": grid.is_ordered}))
    cells = [Cell(c, request.POST.get(c.field, ""), error=_words(faults.get(c.field), c)) for c in grid.columns]
    return render(request, "parts/grid.html#draft", {"blank": cells, "grid": grid, "refused": True})


def _words(fault: Problem | None, column: Column) -> str:
    return _("Not saved. {reason}").format(reason=in_words(fault, column.show.units)) if fault else ""


def delete_row(request: Request, project: Project, row: Stored) -> HttpResponse:
    editing.delete_row(project=project, user=request.user, row=row)
    return changed(HttpResponse())
