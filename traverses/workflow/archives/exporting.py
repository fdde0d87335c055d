"""Stored project -> archive."""

import io
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import msgspec
from django.db.models import Model
from django.utils import timezone

from surveyweb import __version__
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.limits import LARGEST_FILE
from traverses.models import Project, Publication, Review, Run, RunContent, SourceFile, User
from traverses.workflow.archives import layout, rows
from traverses.workflow.archives.packing import LARGEST_MEMBER, LARGEST_UNPACKED, TooLarge
from traverses.workflow.snapshots import snapshot

R = TypeVar("R", bound=layout.Record)


@without_cycle_collection()
def export_project(project: Project) -> bytes:
    """Refuses a project whose archive no installation would take."""
    output, unpacked = io.BytesIO(), 0
    with snapshot(), ZipFile(output, "w", compresslevel=3) as archive:
        for name, content in _Export(Project.objects.get(pk=project.pk)).members():
            is_packed = name.startswith("runs/")
            size = len(zlib.decompress(content)) if is_packed else len(content)
            unpacked += size + is_packed * len(content)
            archive.writestr(name, content, ZIP_STORED if is_packed else ZIP_DEFLATED)
            if size > LARGEST_MEMBER or unpacked > LARGEST_UNPACKED or output.tell() > LARGEST_FILE:
                raise TooLarge
    if output.tell() > LARGEST_FILE:
        raise TooLarge
    return output.getvalue()


def _indices(stored: Iterable[Model]) -> dict[int, int]:
    return {one.pk: index for index, one in enumerate(stored)}


class _Export:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.files = list(project.files.defer("content").order_by("pk"))
        self.sets = list(project.sets.all())
        self.computations = list(project.computations.prefetch_related("sets"))
        self.runs = list(Run.objects.filter(computation__project=project).order_by("pk"))
        self.reviews = list(Review.objects.filter(run__computation__project=project).order_by("pk"))
        self.publications = list(project.publications.order_by("pk"))
        self.people: dict[int, int] = {}
        self.indices: Mapping[type[Model], dict[int, int]] = {
            type(stored[0]): _indices(stored)
            for stored in (self.files, self.sets, self.computations, self.runs, self.reviews)
            if stored
        }

    def members(self) -> Iterator[tuple[str, bytes]]:
        encode = msgspec.json.encode
        for index, file in enumerate(self.files):
            yield layout.source_member(index), bytes(SourceFile.objects.get(pk=file.pk).content)
        yield layout.STATIONS, encode([self._record(rows.Station, one) for one in self.project.stations.iterator()])
        for index, held in enumerate(self.sets):
            values = held.rows.values_list(*rows.ROWS[held.kind].__struct_fields__).iterator()
            yield layout.rows_member(index), b"[%b]" % b",".join(map(encode, values))
        for index, run in enumerate(self.runs):
            content = RunContent.objects.get(run=run)
            yield from zip(layout.run_members(index), (bytes(content.input), bytes(content.result)), strict=True)
        for index, publication in enumerate(self.publications):
            for made in publication.files.iterator(1):
                yield layout.published_member(index, made.key.partition(".")[2]), bytes(made.content)
        events = self.project.events.order_by("pk").iterator()
        yield layout.HISTORY, encode([self._record(layout.Event, event) for event in events])
        yield layout.CONTENTS, msgspec.json.format(encode(self._contents()), indent=1)

    def _contents(self) -> layout.Contents:
        project, plans = self.project, list(self.project.plans.all())
        chosen = {project.tolerance_rule, *(plan.tolerance_rule for plan in plans)}
        contents = layout.Contents(
            *(layout.KIND, layout.FORMAT, __version__, timezone.now(), project.office.name),
            project=self._record(layout.Project, project),
            people=[],
            rules=[self._record(layout.OwnRule, own) for own in project.office.rules.all() if own.rule_id in chosen],
            files=[self._record(layout.SourceFile, file) for file in self.files],
            sets=[self._record(layout.ObservationSet, held) for held in self.sets],
            computations=[
                self._record(layout.Computation, one, sets=[self._index(type(s), s.pk) for s in one.sets.all()])
                for one in self.computations
            ],
            runs=[self._record(layout.Run, run, amendments=run.amendments) for run in self.runs],
            reviews=[self._record(layout.Review, review) for review in self.reviews],
            publications=[self._record(layout.Publication, one, files=_suffixes(one)) for one in self.publications],
            plans=[self._record(layout.Plan, plan) for plan in plans],
        )
        contents.people = [_person(User.objects.get(pk=pk)) for pk in self.people]
        return contents

    def _record(self, kind: type[R], stored: Model, **given: Any) -> R:
        for name in kind.__struct_fields__:
            if name not in given:
                field: Any = stored._meta.get_field(name)
                value = getattr(stored, field.attname)
                given[name] = self._index(field.related_model, value) if field.is_relation and value else value
        return kind(**given)

    def _index(self, model: type[Model], pk: int) -> int | None:
        return self.people.setdefault(pk, len(self.people)) if model is User else self.indices.get(model, {}).get(pk)


def _suffixes(publication: Publication) -> list[str]:
    return [key.partition(".")[2] for key in publication.files.order_by("key").values_list("key", flat=True)]


def _person(user: User) -> layout.Person:
    """The name that the pages show, and nothing else."""
    return layout.Person(user.first_name, user.last_name) if user.get_full_name() else layout.Person(user.username, "")
