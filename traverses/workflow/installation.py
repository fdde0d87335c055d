"""The first start: one office and its administrator."""

from django.db import IntegrityError, transaction
from django.utils.crypto import salted_hmac

from traverses.models import Membership, Office, User


class AlreadySetUp(Exception):
    pass


def is_set_up() -> bool:
    return Office.objects.exists()


def setup_code() -> str:
    """Only someone who can read the server's output or its secret key knows this."""
    return salted_hmac("surveyweb.setup", "code", algorithm="sha256").hexdigest()[:20]


def set_up(*, office_name: str, administrator: User) -> Office:
    try:
        with transaction.atomic():
            if is_set_up():
                raise AlreadySetUp
            office = Office.objects.create(name=office_name, founded_installation=True)
            administrator.save()
            Membership.objects.create(user=administrator, office=office, role=Membership.Role.ADMINISTRATOR)
    except IntegrityError:
        raise AlreadySetUp from None
    return office
