"""Archive -> stored project: all of it, or nothing."""

import json
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from operator import attrgetter
from typing import Any, TypeVar

import msgspec
from django.contrib.auth.hashers import make_password
from django.db import DataError, IntegrityError, connection
from django.db.models import DateTimeField, JSONField, Model

from traverses import models
from traverses.formats import stored_run
from traverses.formats.cycles import without_cycle_collection
from traverses.models import Office, OfficeRule, Project, User
from traverses.workflow.archives import layout, rows
from traverses.workflow.archives.checking import Archive, CheckedRun, read_archive
from traverses.workflow.archives.packing import LARGEST_UNPACKED, damaged
from traverses.workflow.history import Action, record
from traverses.workflow.inserting import insert
from traverses.workflow.people import locked_office
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.progress import IN_REQUEST, Progress
from traverses.workflow.publishing import checksum_of
from traverses.workflow.stored_words import APPROVED_ELSEWHERE, FOREIGN_APPROVAL, FROM_AN_ARCHIVE

M = TypeVar("M", bound=Model)


@without_cycle_collection()
def import_project(
    office: Office, user: User, data: bytes, *, allowance: int = LARGEST_UNPACKED, progress: Progress = IN_REQUEST
) -> Project:
    """Raises Refusal."""
    require_supervisor(user)
    progress.reach("reading")
    archive = read_archive(data, allowance)
    progress.reach("storing")
    try:
        with locked_office(office):
            project = _Import(office, user, archive).store()
            progress.finish(project=project.pk)
    except (DataError, IntegrityError):
        # A name or a number stands twice.
        raise damaged(layout.CONTENTS) from None
    return project


class _Import:
    def __init__(self, office: Office, user: User, archive: Archive) -> None:
        self.office, self.user, self.archive, self.contents = office, user, archive, archive.contents
        self.stored: dict[type[Model], list[Any]] = {}
        self.rules: dict[str, OfficeRule] = {}
        """By the id that the archive knows them by."""

    def store(self) -> Project:
        archive, contents = self.archive, self.contents
        for person in contents.people:
            name = f"imported-{secrets.token_hex(12)}"
            self._save(User, person, username=name, password=make_password(None), is_active=False)
        self.rules = {OfficeRule(number=rule.number).rule_id: self._own_rule(rule) for rule in contents.rules}
        # No run is of this revision, so each is compared with the data before it is called current.
        project = self._save(Project, contents.project, office=self.office, revision=1)
        for file, content in zip(contents.files, archive.files, strict=True):
            self._save(models.SourceFile, file, project=project, content=content)
        for held, found in zip(contents.sets, archive.rows, strict=True):
            stored = self._save(models.ObservationSet, held, project=project)
            self._insert(stored.row_model, rows.ROWS[held.kind], found, observation_set_id=stored.pk)
        self._store_computations(project)
        self._insert(models.Station, rows.Station, archive.stations, project_id=project.pk)
        self._store_decisions(project)
        for plan in contents.plans:
            self._save(models.Plan, plan, project=project)
        self._store_history(project)
        return project

    def _own_rule(self, rule: layout.OwnRule) -> OfficeRule:
        """The office's rule that says the same, or else a new one, under another number if its own is taken."""
        wanted = OfficeRule(office=self.office, **msgspec.to_builtins(rule))
        present = {own.number: own for own in self.office.rules.all()}
        for own in sorted(present.values(), key=lambda own: own.number != rule.number):
            if replace(own.rule, id="") == replace(wanted.rule, id=""):
                return own
        wanted.number = max(present) + 1 if rule.number in present else rule.number
        wanted.save()
        record(self.office, self.user, Action.IMPORTED, wanted.title)
        return wanted

    def _store_computations(self, project: Project) -> None:
        for one in self.contents.computations:
            sets = [self._find(models.ObservationSet, index) for index in one.sets]
            self._save(models.Computation, one, project=project).sets.set(sets)
        latest: dict[int, tuple[models.Run, CheckedRun]] = {}
        for one_run, checked in zip(self.contents.runs, self.archive.runs, strict=True):
            summary = checked.summary | _under_local_rule(checked, project)
            run = self._save(models.Run, one_run, project_revision=0, **summary)
            amendments = msgspec.to_builtins(one_run.amendments)
            models.RunContent.objects.create(run=run, amendments=amendments, input=checked.input, result=checked.result)
            if one_run.computation not in latest or run.number > latest[one_run.computation][0].number:
                latest[one_run.computation] = run, checked
        for run, checked in latest.values():
            for closure in checked.closures:
                closure.run = run
            models.Closure.objects.bulk_create(checked.closures)
            project.computations.filter(pk=run.computation_id).update(latest_verdict=run.verdict)

    def _store_decisions(self, project: Project) -> None:
        for review in self.contents.reviews:
            self._save(models.Review, review, office=self.office)
        for one, files in zip(self.contents.publications, self.archive.published, strict=True):
            publication = self._save(models.Publication, one, project=project)
            if publication.review.status != models.Review.Status.APPROVED or checksum_of(publication) != one.checksum:
                raise damaged(publication)
            for suffix, content in files.items():
                key = f"revision-{one.revision}.{suffix}"
                publication.files.create(run=publication.review.run, key=key, content=content)

    def _store_history(self, project: Project) -> None:
        for event in self.archive.history:
            if event.action == Action.APPROVED and not event.remark.startswith(FOREIGN_APPROVAL):
                event.remark = f"{FOREIGN_APPROVAL}\n{event.remark}".strip()
        self._insert(models.Event, layout.Event, self.archive.history, office_id=self.office.pk, project_id=project.pk)
        # From the reviews themselves, since the archive's history may be silent about them.
        for review in self.stored.get(models.Review, ()):
            if review.status == models.Review.Status.APPROVED:
                remark = APPROVED_ELSEWHERE.format(person=review.decided_by)
                record(project, self.user, Action.IMPORTED, review, remark=remark)
        origin = FROM_AN_ARCHIVE.format(office=self.contents.office, date=self.contents.made_at.date().isoformat())
        record(project, self.user, Action.IMPORTED, project.name, remark=origin)

    def _find(self, model: type[M], index: int) -> M:
        if index >= len(self.stored.get(model, ())):
            raise damaged(f"{model.__name__} {index}")
        found: M = self.stored[model][index]
        return found

    def _save(self, model: type[M], source: layout.Record, **values: Any) -> M:
        for field in model._meta.concrete_fields:
            if field.name in source.__struct_fields__:
                values[field.name] = self._value(field, getattr(source, field.name))
        stored = model(**values)
        # Raw, so that its times are kept.
        stored.save_base(raw=True, force_insert=True)
        self.stored.setdefault(model, []).append(stored)
        return stored

    def _value(self, field: Any, value: Any) -> Any:
        if field.is_relation and value is not None:
            return self._find(field.related_model, value)
        if isinstance(value, datetime) and not 1900 < value.year < 3000:
            raise damaged(field.name)
        if field.name == "tolerance_rule" and value in self.rules:
            return self.rules[value].rule_id
        return msgspec.to_builtins(value) if isinstance(field, JSONField) else value

    def _insert(self, model: type[Model], kind: type[layout.Record], found: Iterable[Any], **shared: Any) -> None:
        fields: list[Any] = [model._meta.get_field(name) for name in kind.__struct_fields__]
        adapters = [(at, adapt) for at, field in enumerate(fields) if (adapt := self._adapter(field))]

        def adapted() -> Iterator[Sequence[Any]]:
            for values in map(list, map(attrgetter(*kind.__struct_fields__), found)):
                for at, adapt in adapters:
                    values[at] = adapt(values[at])
                yield values

        insert(model, [field.attname for field in fields], adapted(), **shared)

    def _adapter(self, field: Any) -> Callable[[Any], Any] | None:
        if field.is_relation:
            return lambda index: None if index is None else self._value(field, index).pk
        if isinstance(field, DateTimeField):
            return lambda at: connection.ops.adapt_datetimefield_value(self._value(field, at))
        return (lambda value: json.dumps(value) if value else str(value)) if isinstance(field, JSONField) else None


def _under_local_rule(checked: CheckedRun, project: Project) -> dict[str, str]:
    """A run names its rule by the number that another office gave it. That alone must not make it outdated."""
    if not checked.has_own_rule or not (local := project.rule):
        return {}
    given = stored_run.read_input(checked.input)
    rule = given.options.rule
    if not rule or rule.id == local.id or replace(rule, id=local.id) != local:
        return {}
    return {"input_checksum": stored_run.checksum(replace(given, options=replace(given.options, rule=local)))}
