from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    def __str__(self) -> str:
        return self.get_full_name() or self.username


class Office(models.Model):
    """The tenant: offices see nothing of each other."""

    name = models.CharField(max_length=200)
    founded_installation = models.BooleanField(null=True, unique=True, editable=False)
    """True for the first office alone, so that two first visitors cannot both succeed."""
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    class Role(models.TextChoices):
        ADMINISTRATOR = "administrator"
        SUPERVISOR = "supervisor"
        SURVEYOR = "surveyor"

    user = models.OneToOneField(User, on_delete=models.CASCADE, related_name="membership")
    office = models.ForeignKey(Office, on_delete=models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role.choices)

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"
