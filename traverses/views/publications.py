"""The supervisor's side of publishing: revisions, links and client accounts; and adopting approved coordinates."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.forms.fields import refusals_in
from traverses.forms.review import AdoptionForm, ClientsForm, LinkForm, PublicationForm
from traverses.models import Publication, Review
from traverses.views.access import Request, find_project, find_publication, find_review
from traverses.views.freshness import looks_outdated
from traverses.views.responses import full_url, typed
from traverses.workflow import adopting, publishing
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.projects import set_clients


def _about(review: Review, **more: Any) -> dict[str, Any]:
    return {"project": review.run.computation.project, "review": review, **more}


def _cautions(review: Review) -> dict[str, Any]:
    run = review.run
    later = Review.objects.filter(run__computation=run.computation, run__number__gt=run.number, status="approved")
    return {"later": later.first(), "outdated": looks_outdated(run)}


def publish(request: Request, review_id: int) -> HttpResponse:
    review = find_review(request, review_id)
    require_supervisor(request.user)
    last = Publication.objects.filter(review__run__computation=review.run.computation).first()
    initial = {"title": last.title if last else review.run.computation.project.name}
    initial["language"] = last.language if last else translation.get_language() or ""
    form = PublicationForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_in(form):
            made = publishing.publish(review=review, user=request.user, **form.cleaned_data)
            messages.success(request, _("Revision {revision} is published.").format(revision=made.revision))
            return redirect("manage-publication", made.pk)
    return render(request, "publications/publish.html", _about(review, form=form, last=last, **_cautions(review)))


def manage(request: Request, publication_id: int) -> HttpResponse:
    publication = find_publication(request, publication_id)
    require_supervisor(request.user)
    form, link = LinkForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        with refusals_in(form):
            label, end = form.cleaned_data["label"], form.cleaned_data["last_day"]
            token = publishing.make_link(publication=publication, user=request.user, label=label, expires_at=end)
            form, link = LinkForm(), full_url(request, reverse("shared", args=[token]))
    context = _about(publication.review, publication=publication, form=form, link=link)
    return render(request, "publications/manage.html", context | {"clients": ClientsForm(project=publication.project)})


@require_POST
def withdraw(request: Request, publication_id: int) -> HttpResponse:
    publication = find_publication(request, publication_id)
    publishing.withdraw(publication=publication, user=request.user, reason=typed(request, "reason"))
    messages.success(request, _("Revision {revision} is withdrawn.").format(revision=publication.revision))
    return redirect("manage-publication", publication.pk)


@require_POST
def revoke(request: Request, publication_id: int, link_id: int) -> HttpResponse:
    publication = find_publication(request, publication_id)
    publishing.revoke_link(link=get_object_or_404(publication.links, pk=link_id), user=request.user)
    messages.success(request, _("The link is revoked."))
    return redirect("manage-publication", publication.pk)


def clients(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id, even_archived=True)
    require_supervisor(request.user)
    form = ClientsForm(request.POST if request.method == "POST" else None, project=project)
    if not form.is_valid():
        return render(request, "publications/clients.html", {"project": project, "clients": form})
    set_clients(project=project, user=request.user, clients=form.cleaned_data["clients"])
    messages.success(request, _("The client accounts are saved."))
    return redirect(project)


def adopt(request: Request, review_id: int) -> HttpResponse:
    review = find_review(request, review_id)
    require_supervisor(request.user)
    form = AdoptionForm(request.POST or None, own=review.run.computation.project)
    if form.is_valid():
        with refusals_in(form):
            project, names = form.cleaned_data["project"], form.cleaned_data["points"] or ()
            count = adopting.adopt(run=review.run, user=request.user, project=project, names=names)
            messages.success(request, _("Points adopted as control: {count}.").format(count=count))
            return redirect("stations", project.pk)
    return render(request, "publications/adopt.html", _about(review, form=form, **_cautions(review)))
