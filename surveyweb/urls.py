from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("traverses.views.api.routes", namespace="api")),
    path("", include("traverses.urls")),
]
