"""What the requests and answers of all resources have in common."""

from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Generic, TypeVar

from django.forms import BaseForm
from pydantic import BaseModel, ConfigDict, Field

from traverses.formats.records import LONGEST_NAME

Item = TypeVar("Item")

# PostgreSQL cannot store a null character, and neither database a number of more than 64 bits.
Text = Annotated[str, Field(pattern=r"^[^\x00]*$", max_length=5000)]
PointName = Annotated[str, Field(pattern=r"^[^\x00-\x1f]*$", min_length=1, max_length=LONGEST_NAME)]
Id = Annotated[int, Field(ge=1, le=2**53)]

OMITTED: Any = None
"""The default of a field that keeps its stored value unless it is sent."""


class Sent(BaseModel):
    """A misspelt field is refused: ignored, it would leave a default in force that nobody meant."""

    model_config = ConfigDict(extra="forbid", strict=True)


class Fault(BaseModel):
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    field: str | None = Field(default=None, description="Of the request")


class Refused(Fault):
    problems: list[Fault] = Field(description="The first hundred faults, starting with this one")


class Paging(BaseModel):
    limit: int = Field(default=50, ge=1, le=200)
    offset: int = Field(default=0, ge=0, le=10**9)


class Page(BaseModel, Generic[Item]):
    count: int = Field(description="Of the whole list")
    items: list[Item]


class Invalid(Exception):
    """Faults in the fields of a request."""

    def __init__(self, faults: Iterable[tuple[str | None, str]]) -> None:
        self.faults = [Fault(code="invalid", message=message, field=field) for field, message in faults]


def paged(found: Any, paging: Paging, shown: Callable[[Any], Item]) -> dict[str, Any]:
    """`found` is a list, or an ordered query."""
    count = len(found) if isinstance(found, list) else found.count()
    return {"count": count, "items": [shown(one) for one in found[paging.offset : paging.offset + paging.limit]]}


def copied(stored: object, shape: type[BaseModel], **own: Any) -> Any:
    """Fill the shape from the attributes of the same names, apart from those given."""
    return shape(**{name: getattr(stored, name) for name in shape.model_fields if name not in own}, **own)


def cleaned(form: BaseForm, names: Mapping[str, str] = {}) -> dict[str, Any]:
    """Validate as the page does. `names` gives the API's name of a form field that has another."""
    if not form.is_valid():
        errors = ((names.get(field, field), str(text)) for field, texts in form.errors.items() for text in texts)
        raise Invalid((None if field == "__all__" else field, text) for field, text in errors)
    return form.cleaned_data


def as_typed(value: float | None, unit: str = "") -> str:
    """A number as a form reads it. The unit is always named, so that the project's own never applies."""
    return "" if value is None else f"{value + 0.0:.12f}".rstrip("0").rstrip(".") + unit
