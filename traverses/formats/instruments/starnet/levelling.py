"""The L lines: a height difference, the section's length or its number of turns, and a standard error."""

import math
from statistics import fmean

from traverses.engine.problems import problem
from traverses.formats.instruments.starnet.fields import FLAGS, Line
from traverses.formats.instruments.starnet.measures import Measures

# Only the project file has the error per kilometre or turn. The adjusted heights depend on the weights' ratios alone.
_SD_OF_A_MEAN_SECTION = 0.003


class Levelling:
    def __init__(self, measures: Measures) -> None:
        self.measures, self.book = measures, measures.book
        self.lengths: dict[int, float] = {}
        """Of the sections without a standard error, by their index among the observations."""

    def section(self, line: Line) -> None:
        words, length = line.words, None
        if len(words) > 1 and words[1] not in FLAGS:
            words, length = words[:1] + words[2:], self.book.scales.distance(words[1])
        (text,), (error,) = line._replace(words=words).split(1)
        rise = self.measures.length(text, error)
        if length and rise.sd is None and not rise.free:
            self.lengths[len(self.book.observations)] = length
        self.measures.observe("height_difference", tuple(line.stations), rise)

    def weigh(self) -> None:
        """A section's variance grows with its length."""
        if not self.lengths:
            return
        observations, mean = self.book.observations, fmean(self.lengths.values())
        for index, length in self.lengths.items():
            observations[index] = observations[index]._replace(sd=_SD_OF_A_MEAN_SECTION * math.sqrt(length / mean))
        first = observations[min(self.lengths)].origin
        self.book.report.warn(problem("levelling_weighted", first, sd=_SD_OF_A_MEAN_SECTION))
