"""Define computations: their sets and method, the roles of their points, and what they exclude."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.problems import refusal
from traverses.models import Computation, ObservationSet, Project, Run, User
from traverses.reports import names, settings
from traverses.workflow.history import Action, record, record_changes, refuse_if_changed
from traverses.workflow.loading import load_options
from traverses.workflow.projects import changing
from traverses.workflow.stored_words import in_english

RECIPE = ("name", "method", "route", "schmid_split", "node_weights", "control_role", "control_sd", "robust", "reweight")


@in_english()
def describe_computation(computation: Computation, sets: Iterable[ObservationSet]) -> dict[str, str]:
    observations = ", ".join(held.name for held in sorted(sets, key=lambda held: held.number))
    return {
        gettext_noop("Name"): computation.name,
        gettext_noop("Observations"): observations,
        **settings.of_recipe(load_options(computation)),
    }


def _stored(computation: Computation) -> dict[str, str]:
    stored = computation.project.computations.get(pk=computation.pk)
    return describe_computation(stored, stored.sets.all())


def save_computation(
    *, computation: Computation, user: User, sets: Sequence[ObservationSet], seen: str = ""
) -> Computation:
    project = computation.project
    with changing(project):
        if computation.pk:
            before, after = _stored(computation), describe_computation(computation, sets)
            refuse_if_changed(seen, before, after)
            computation.save(update_fields=RECIPE)
            record_changes(project, user, computation.name, before, after)
        else:
            computation.save()
            record(project, user, Action.CREATED, computation.name)
        computation.sets.set(sets)
    return computation


def computation_for(*, project: Project, user: User, sets: Sequence[ObservationSet]) -> Computation:
    """Return the computation of exactly these sets, made if there is none."""
    for computation in project.computations.prefetch_related("sets"):
        if set(computation.sets.all()) == set(sets):
            return project.computations.get(pk=computation.pk)
    is_one = len({held.source_id or -held.pk for held in sets}) == 1
    of_several = _("{name} and {count} more").format(name=sets[0].name[:200], count=len(sets) - 1)
    name = sets[0].name if is_one else of_several
    return save_computation(computation=Computation(project=project, name=name), user=user, sets=sets)


def set_roles(*, computation: Computation, user: User, roles: Mapping[str, str], seen: Mapping[str, str] = {}) -> None:
    """An empty role gives a point its station's kind again. Points that are not named keep theirs."""
    with changing(computation.project):
        before = _stored(computation)
        computation.refresh_from_db(fields=["roles"])
        for name in (name for name in seen if computation.roles.get(name, "") not in (seen[name], roles[name])):
            raise refusal("role_changed_meanwhile", point=name)
        computation.roles = {name: role for name, role in {**computation.roles, **roles}.items() if role}
        computation.save(update_fields=["roles"])
        record_changes(computation.project, user, computation.name, before, _stored(computation))


def exclude(*, run: Run, user: User, index: int, reason: str) -> None:
    """Keep the run's observation of that index out of the later runs of its computation."""
    if not 0 <= index < len(run.result.observations) or not run.result.adjustment:
        raise refusal("no_such_observation")
    if not (reason := reason.strip()):
        raise refusal("reason_needed")
    one = run.result.observations[index]
    _replace_exclusion(run.computation, user, (one.kind, list(one.at), one.origin.key), reason)


def include(*, run: Run, user: User, index: int) -> None:
    if not 0 <= index < len(run.result.observations):
        raise refusal("no_such_observation")
    one = run.result.observations[index]
    _replace_exclusion(run.computation, user, (one.kind, list(one.at), one.origin.key), None)


def include_all(*, computation: Computation, user: User) -> None:
    with changing(computation.project):
        computation.refresh_from_db(fields=["exclusions"])
        for kind, at, _reason, key, *_later in computation.exclusions:
            _replace_exclusion(computation, user, (kind, at, key), None)


@in_english()
def _replace_exclusion(
    computation: Computation, user: User, which: tuple[str, list[str], str], reason: str | None
) -> None:
    kind, at, key = which
    with changing(computation.project):
        computation.refresh_from_db(fields=["exclusions"])
        others = [one for one in computation.exclusions if (one[0], one[1], one[3]) != which]
        computation.exclusions = [*others, [kind, at, reason, key]] if reason else others
        computation.save(update_fields=["exclusions"])
        subject = f"{computation.name}: {names.KINDS[kind]} {names.where(tuple(at))}"
        record(computation.project, user, Action.EXCLUDED if reason else Action.INCLUDED, subject, remark=reason or "")
