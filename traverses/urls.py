from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from traverses.views import (
    accounts,
    calculators,
    comparison,
    computations,
    imports,
    projects,
    results,
    sets,
    stations,
    suspects,
)

_PROJECT = "projects/<int:project_id>/"
_SET = "sets/<int:set_id>/"
_COMPUTATION = "computations/<int:computation_id>/"
_RUN = f"{_COMPUTATION}runs/<int:number>/"

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="projects"), name="home"),
    path("setup/", accounts.setup, name="setup"),
    path("login/", accounts.login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", accounts.password, name="password"),
    path("projects/", projects.index, name="projects"),
    path("projects/new/", projects.create, name="new-project"),
    path("projects/examples/", projects.examples, name="examples"),
    path(_PROJECT, projects.overview, name="project"),
    path(f"{_PROJECT}settings/", projects.edit, name="project-settings"),
    path(f"{_PROJECT}archive/", projects.archive, name="archive"),
    path(f"{_PROJECT}import/", imports.upload, name="import"),
    path(f"{_PROJECT}stations/", stations.index, name="stations"),
    path(f"{_PROJECT}sets/new/", sets.create, name="new-set"),
    path(f"{_PROJECT}indirect-connection/", sets.indirect, name="indirect"),
    path(f"{_PROJECT}computations/new/", computations.create, name="new-computation"),
    path("samples/<str:name>", imports.sample, name="sample"),
    path("files/<int:file_id>/", imports.original, name="file"),
    path("stations/<int:station_id>/", stations.station, name="station"),
    path("stations/<int:station_id>/delete/", stations.delete, name="delete-station"),
    path(_SET, sets.show, name="set"),
    path(f"{_SET}compute/", sets.compute, name="compute-set"),
    path(f"{_SET}delete/", sets.delete, name="delete-set"),
    path(f"{_SET}rows/", sets.add_row, name="rows"),
    path(f"{_SET}rows/<int:row_id>/", sets.row, name="row"),
    path(f"{_SET}rows/<int:row_id>/delete/", sets.delete_row, name="delete-row"),
    path(_COMPUTATION, results.latest, name="computation"),
    path(f"{_COMPUTATION}settings/", computations.edit, name="computation-settings"),
    path(f"{_COMPUTATION}run/", computations.run, name="run-again"),
    path(f"{_COMPUTATION}delete/", computations.delete, name="delete-computation"),
    path(_RUN, results.earlier, name="run"),
    path(f"{_RUN}map.json", results.map_figure, name="map"),
    path(f"{_RUN}coordinates.csv", results.coordinates, name="coordinates"),
    path(f"{_RUN}compare/", comparison.compare, name="compare"),
    path(f"{_RUN}suspects/<int:index>/", suspects.suggestion, name="suggestion"),
    path("calculators/", calculators.calculator, name="calculators"),
    path("calculators/<slug:name>/", calculators.calculator, name="calculator"),
]
