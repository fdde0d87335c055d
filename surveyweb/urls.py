from django.urls import include, path

from traverses.views import tokens

urlpatterns = [
    path("api/v1/", include("traverses.views.api.routes", namespace="api")),
    path("account/tokens/", tokens.tokens, name="tokens"),
    path("account/tokens/<int:token_id>/revoke/", tokens.revoke, name="revoke-token"),
    path("", include("traverses.urls")),
]
