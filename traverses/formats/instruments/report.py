"""What there is to tell about the reading of a file: the count of its lines, warnings, and open questions."""

from collections import Counter

from traverses.engine.problems import Origin, Problem, Refusal, Value, problem, refusal
from traverses.formats.instruments import reasons
from traverses.formats.instruments.values import Damaged, remark

_MOST_OF_A_KIND = 100


class Report:
    def __init__(self, file: str) -> None:
        self.file = file
        self.origin = Origin(file)
        """Of the record that is being read."""
        self.used = 0
        self.skipped: Counter[str] = Counter()
        self.open_options: dict[str, None] = {}
        self.questions: dict[str, Problem] = {}
        self._warnings: list[Problem] = []
        self._counts: Counter[str] = Counter()
        self._lists: dict[str, tuple[Origin, dict[str, None]]] = {}

    def count(self, reason: str | None) -> None:
        """Count a record as used, or as skipped for a reason."""
        if reason:
            self.skipped[reason] += 1
        else:
            self.used += 1

    def damaged(self, fault: Damaged) -> None:
        if fault.code == "name_too_long":
            raise refusal("file_name_too_long", self.origin, text=fault.text)
        self.count(reasons.DAMAGED)
        self.warn(problem(fault.code, self.origin, text=fault.text))

    def warn(self, warning: Problem) -> None:
        self._counts[warning.code] += 1
        if self._counts[warning.code] <= _MOST_OF_A_KIND:
            self._warnings.append(warning)

    def once(self, code: str, **values: Value) -> None:
        if code not in self._counts:
            self.warn(Problem(code, values, self.origin))

    def collect(self, code: str, value: str) -> None:
        """Gather the values into one warning, at the line of the first."""
        if code not in self._lists:
            self._lists[code] = self.origin, {}
        self._lists[code][1][value] = None

    def setting(self, code: str, text: str | None, neutral: float) -> None:
        """Tell of a factor or a correction that the instrument was set to, unless it changes nothing."""
        try:
            if not text or text.isspace() or float(text) == neutral:
                return
        except ValueError:
            pass
        self.collect(code, text or "")

    def ask(self, code: str) -> None:
        """Note what only the user can say. Reading goes on, so that all the questions come at once."""
        if code not in self.questions:
            self.questions[code] = Problem(code, {}, self.origin)

    def leave_open(self, option: str) -> None:
        self.open_options[option] = None

    def unknown_unit(self, text: str) -> Refusal:
        return refusal("file_unit_unknown", self.origin, text=remark(text)[:40])

    def warnings(self) -> list[Problem]:
        found = [*self._warnings]
        for code, (origin, values) in self._lists.items():
            found.append(Problem(code, {"values": tuple(remark(value)[:110] for value in values)}, origin))
        found.sort(key=lambda warning: warning.origin.line or 0)
        if more := sum(max(count - _MOST_OF_A_KIND, 0) for count in self._counts.values()):
            found.append(problem("more_warnings", Origin(self.file), count=more))
        return found
