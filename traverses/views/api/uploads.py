"""Upload files, and list the sets of observations that they have become."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Annotated, Any, Literal

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from ninja import Body, File, Query, Router, Status, UploadedFile
from pydantic import BaseModel, Field, ValidationError

from traverses import models
from traverses.engine.problems import Problem, Refusal
from traverses.engine.units import AXES, AngleUnit, LengthUnit
from traverses.formats.columns import FIELDS
from traverses.formats.limits import check_size
from traverses.formats.text import CODE_PAGES
from traverses.views.access import Request, find_project
from traverses.views.api.jobs import Job, accepted
from traverses.views.api.refusals import faults_of
from traverses.views.api.shapes import Fault, Invalid, Page, Paging, PointName, Sent, copied, paged
from traverses.workflow.importing import repetitions, start_import
from traverses.workflow.uploads import Upload, read_uploads

router = Router(tags=["Uploads"])

_Line = Annotated[int, Field(ge=1, lt=10**9)]


class Renaming(Sent):
    old: PointName
    new: PointName
    line: _Line | None = Field(default=None, description="Only the target in this line; by default everywhere")


class Setup(Sent):
    line: _Line = Field(description="From here on, the sights of its set-up are a set-up of their own")
    station: PointName


class FileOptions(Sent):
    columns: list[Literal["", *FIELDS]] = Field(default=[], description='Of its first table; "" leaves one out')  # type: ignore[valid-type]
    renamings: list[Renaming] = []
    setups: list[Setup] = []
    control: list[PointName] = Field(default=[], description="The points of an instrument's file that become control")
    all_control: bool = False


class UploadOptions(Sent):
    angles: AngleUnit | None = None
    lengths: LengthUnit | None = None
    axes: Literal[*AXES] | None = None  # type: ignore[valid-type]
    decimal: Literal["point", "comma"] | None = None
    encoding: Literal[*CODE_PAGES] | None = None  # type: ignore[valid-type]
    order: Literal["ne", "en"] | None = None
    station_code: Annotated[PointName, Field(max_length=20)] | None = None
    dimensions: Literal[2, 3] | None = None
    files: dict[str, FileOptions] = Field(default={}, description="By the name of the file")


class ObservationSet(BaseModel):
    id: int
    name: str
    kind: Literal["field-book", "sheet", "network"]
    created_at: datetime


class Imported(BaseModel):
    sets: list[ObservationSet] = Field(description="A coordinate list makes none: its points join the project")
    warnings: list[Fault]


_NO_OPTIONS = UploadOptions()


def _shown(held: models.ObservationSet) -> Any:
    return copied(held, ObservationSet)


def _refuse_stray_parts(request: Request) -> None:
    """Ignored, a misplaced `angles` would have degrees read in the project's unit."""
    stray = {*request.GET, *(request.POST.keys() - {"options"}), *(request.FILES.keys() - {"files", "options"})}
    if len(request.POST.getlist("options")) + len(request.FILES.getlist("options")) > 1:
        stray.add("options")
    if stray:
        advice = 'Send the files in parts named "files", and all options as JSON in one part named "options".'
        raise Invalid((name, advice) for name in sorted(stray))


def _options_in(part: Any) -> UploadOptions:
    """Many clients give a JSON part a file name, and Ninja then overlooks it."""
    if part.size > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        raise RequestDataTooBig
    try:
        return UploadOptions.model_validate_json(part.read())
    except ValidationError as error:
        faults = ((".".join(map(str, ("options", *one["loc"]))), f"{one['msg']}.") for one in error.errors())
        raise Invalid(faults) from None


def _contents(files: list[UploadedFile]) -> dict[bytes, str]:
    contents = {}
    for file in files:
        name = (file.name or "file").replace("\0", "").encode(errors="replace").decode()[-255:]
        check_size(name, file.size or 0)
        contents[file.read()] = name
    return contents


def _choices_for_file(own: FileOptions) -> Iterator[tuple[str, str]]:
    for title, rows in (("rename", own.renamings), ("setup", own.setups)):
        for index, row in enumerate(rows):
            yield from ((f"{title}-{index}-{part}", str(value or "")) for part, value in row.model_dump().items())
    yield from ((f"0-column-{index}", field) for index, field in enumerate(own.columns))
    yield from ((f"control-{index}", name) for index, name in enumerate(own.control))
    if own.all_control:
        yield "all-control", "on"


def _choices(options: UploadOptions, contents: Mapping[bytes, str]) -> dict[str, str]:
    """As the import page's preview names them."""
    if unknown := [name for name in options.files if name not in contents.values()]:
        raise Invalid((f"options.files.{name}", "No file of this name was sent.") for name in unknown)
    choices = {name: str(value) for name, value in options.model_dump(exclude={"files"}, exclude_none=True).items()}
    if options.decimal:
        choices["decimal"] = "." if options.decimal == "point" else ","
    for content, name in contents.items():
        if name in options.files:
            prefix = Upload(name, content).prefix
            choices |= {f"{prefix}-{key}": value for key, value in _choices_for_file(options.files[name])}
    return choices


def _unused(upload: Upload, own: FileOptions) -> Iterator[tuple[str, str]]:
    """The page offers only the choices that fit a file. Here one that does not must not pass in silence."""
    field = f"options.files.{upload.name}"
    if not upload.survey:
        if own.renamings or own.setups or own.control or own.all_control:
            yield field, "This file is a table, and only an instrument's file takes corrections."
        return
    if own.columns:
        yield f"{field}.columns", "This file is no table."
    known = {point.name for point in upload.survey.points}
    yield from ((f"{field}.control", f'The file has no coordinates of "{n}".') for n in own.control if n not in known)


def _preview(
    project: models.Project, contents: Mapping[bytes, str], choices: Mapping[str, str], options: UploadOptions
) -> list[Problem]:
    """Return the warnings that the page would show. Large files are left to the worker, if nothing needs checking."""
    if sum(map(len, contents)) > settings.LARGEST_IMPORT_IN_REQUEST:
        contents = {content: name for content, name in contents.items() if name in options.files}
    uploads = read_uploads(contents, choices, project.units)
    if faults := [fault for one in uploads for fault in one.faults]:
        raise Refusal(faults)
    if unused := [fault for one in uploads for fault in _unused(one, options.files.get(one.name, FileOptions()))]:
        raise Invalid(unused)
    of_tables = (warning for one in uploads for read in one.tables for warning in read.table.warnings)
    of_others = (warning for one in uploads if one.survey for warning in one.survey.warnings)
    return [*repetitions(project, uploads), *of_tables, *of_others]


@router.post("/projects/{int:project_id}/uploads", response={201: Imported, 202: Job})
def upload_files(
    request: Request, project_id: int, files: File[list[UploadedFile]], options: Body[UploadOptions] = _NO_OPTIONS
) -> Any:
    """Store all of the files, or none. Large ones go to a job."""
    project, contents = find_project(request, project_id), _contents(files)
    _refuse_stray_parts(request)
    if "options" in request.FILES:
        options = _options_in(request.FILES["options"])
    choices = _choices(options, contents)
    warnings = _preview(project, contents, choices, options)
    done = start_import(project=project, user=request.user, contents=contents, choices=choices)
    if isinstance(done, models.Job):
        return accepted(done)
    return Status(201, Imported(sets=[_shown(held) for held in done.sets], warnings=faults_of(warnings)))


@router.get("/projects/{int:project_id}/sets", response=Page[ObservationSet])
def list_sets(request: Request, project_id: int, paging: Query[Paging]) -> Any:
    return paged(find_project(request, project_id).sets.defer("stated", "edits"), paging, _shown)
