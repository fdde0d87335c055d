"""Who is asking: the owner of the token in the Authorization header, and never of a session."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from traverses.models import User
from traverses.views.access import office_of
from traverses.workflow.tokens import owner_of


class Token(HttpBearer):
    openapi_description = "Make one on the page /account/tokens/."

    def __init__(self, *, for_clients: bool) -> None:
        super().__init__()
        self.for_clients = for_clients

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := owner_of(token.strip()):
            request.user = user
            if not self.for_clients:
                office_of(request)  # type: ignore[arg-type]
        return user


STAFF, CLIENTS_TOO = Token(for_clients=False), Token(for_clients=True)
