"""A value against its limit, and the verdict that follows from all of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["pass", "fail", "unchecked"]

# A value typed exactly on its limit passes, whatever the rounding of the arithmetic.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Check:
    name: str
    subject: str
    value: float | None
    limit: float | None
    required: bool = True
    """False for a check that the rule does not ask of this form of traverse."""
    remark: str = ""
    """The code of a remark on how the limit was found."""

    @property
    def share(self) -> float | None:
        """The share of the limit that is used."""
        if self.value is None or not self.limit:
            return None
        return abs(self.value) / self.limit

    @property
    def verdict(self) -> Verdict:
        if self.share is None:
            return "unchecked"
        return "pass" if self.share <= 1 + _ROUNDING else "fail"


def overall_verdict(checks: Sequence[Check]) -> Verdict:
    """Fail if any check fails; pass only if there are checks and every required one passes."""
    if any(check.verdict == "fail" for check in checks):
        return "fail"
    required = [check for check in checks if check.required]
    return "pass" if required and all(check.verdict == "pass" for check in required) else "unchecked"
