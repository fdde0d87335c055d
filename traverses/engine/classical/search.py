"""Decide whether to look for a blunder, and in a node network in which traverse."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from traverses.engine.classical.blunders import AS_GOOD, FAR_BEYOND, SIGNIFICANT, can_locate, find_suspects, strain
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import traverse_name
from traverses.engine.options import Options
from traverses.engine.problems import Problem, problem
from traverses.engine.reducing.lines import Lines
from traverses.engine.result import Suspect
from traverses.engine.units import Units


@dataclass
class Findings:
    suspects: list[Suspect] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    searched: dict[int, Traverse] = field(default_factory=dict)


def is_alarming(traverse: Traverse, failed: bool, options: Options) -> bool:
    """A failed check that noise does not explain; with no rule to go by, a misclosure far beyond the precision."""
    if options.rule and options.rule.misclosure_limits:
        return failed and strain(traverse, options.precision) > SIGNIFICANT
    return strain(traverse, options.precision.for_screening()) > FAR_BEYOND


def search_each(traverses: dict[int, Traverse], options: Options, units: Units, lines: Lines) -> Findings:
    findings = Findings()
    for index, traverse in traverses.items():
        name = traverse_name(traverse.route.stations)
        if not can_locate(traverse):
            findings.warnings.append(problem("cannot_locate", traverse=name))
            continue
        suspects = find_suspects(traverse, options.precision, units, lines)
        findings.suspects += suspects
        findings.searched[index] = traverse
        if not suspects:
            findings.warnings.append(problem("no_single_blunder", traverse=name))
    return findings


def search_network(
    candidates: Sequence[int], without: Callable[[int], list[Traverse]], options: Options, units: Units, lines: Lines
) -> Findings:
    """Name the traverses without which the others agree best, and look for the blunder in them."""
    trials = {index: without(index) for index in candidates}
    strains = {
        index: sum(strain(other, options.precision) for i, other in enumerate(traverses) if i != index)
        for index, traverses in trials.items()
    }
    if not strains:
        return Findings()
    best = min(strains.values())
    variance_factor = max(1.0, best / (3 * len(trials[candidates[0]])))
    named = sorted((i for i in strains if strains[i] <= best + AS_GOOD * variance_factor), key=strains.__getitem__)
    findings = search_each({index: trials[index][index] for index in named}, options, units, lines)
    findings.suspects += [Suspect("traverse", trials[index][index].route.stations, None, None) for index in named]
    return findings
