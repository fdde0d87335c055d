from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from traverses.engine.rules import RULES, Limit, Rule

_OWN_RULE = "office-"


class User(AbstractUser):
    language = models.CharField(max_length=10, blank=True)
    """Empty follows the browser."""

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def role(self) -> str:
        return self.membership.role if hasattr(self, "membership") else ""

    @property
    def is_administrator(self) -> bool:
        return self.role == Membership.Role.ADMINISTRATOR

    @property
    def supervises(self) -> bool:
        return self.role in Membership.SUPERVISING

    @property
    def is_client(self) -> bool:
        return self.role == Membership.Role.CLIENT


class Office(models.Model):
    """The tenant: offices see nothing of each other."""

    name = models.CharField(max_length=200)
    founded_installation = models.BooleanField(null=True, unique=True, editable=False)
    """True for the first office alone, so that two first visitors cannot both succeed."""
    allows_own_approval = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def rule(self, rule_id: str) -> Rule | None:
        if not rule_id.startswith(_OWN_RULE):
            return RULES.get(rule_id)
        return self.rules.get(number=int(rule_id.removeprefix(_OWN_RULE))).rule

    def rules_on_offer(self, chosen: str = "") -> list[Rule]:
        """A retired rule stays with those who have chosen it."""
        return [*(own.rule for own in self.rules.all() if not own.retired or own.rule_id == chosen), *RULES.values()]


class Membership(models.Model):
    class Role(models.TextChoices):
        ADMINISTRATOR = "administrator", _("Administrator")
        SUPERVISOR = "supervisor", _("Supervisor")
        SURVEYOR = "surveyor", _("Surveyor")
        CLIENT = "client", _("Client")

    SUPERVISING = (Role.ADMINISTRATOR, Role.SUPERVISOR)

    user = models.OneToOneField(User, on_delete=models.CASCADE, related_name="membership")
    office = models.ForeignKey(Office, on_delete=models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role.choices)

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"


class OfficeRule(models.Model):
    """A tolerance rule of the office's own. A run keeps a copy of the rule that judged it."""

    office = models.ForeignKey(Office, on_delete=models.CASCADE, related_name="rules")
    number = models.PositiveIntegerField()
    title = models.CharField(max_length=200)
    source = models.CharField(max_length=200)
    misclosure_limits = models.JSONField(default=list)
    """Each is the fields of a Limit, by name."""
    point_limits = models.JSONField(default=list)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["office", "number"], name="one_rule_per_number")]

    def __str__(self) -> str:
        return self.title

    @property
    def rule_id(self) -> str:
        return f"{_OWN_RULE}{self.number}"

    @property
    def rule(self) -> Rule:
        misclosures, points = (
            tuple(Limit(**one) for one in limits) for limits in (self.misclosure_limits, self.point_limits)
        )
        in_plan = tuple(limit for limit in misclosures if limit.check != "height")
        height = next((limit for limit in misclosures if limit.check == "height"), None)
        return Rule(self.rule_id, self.title, self.source, "", in_plan, points, height_limit=height)
