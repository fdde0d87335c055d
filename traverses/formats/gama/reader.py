"""Read a gama-local network, turned to metres, radians, east, north and clockwise angles."""

from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from traverses.engine.problems import Origin, Problem, Refusal, problem, refusal
from traverses.engine.survey import NetworkSettings, Observation, Point, Survey
from traverses.engine.units import AXES, Units
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.gama.covariance import with_covariance
from traverses.formats.gama.groups import KINDS, Groups, Measured
from traverses.formats.gama.points import declare
from traverses.formats.gama.values import Fault, choice, optional
from traverses.formats.safe_xml import Document, read_xml
from traverses.formats.text import encoding_doubts

_GROUPS = ("obs", "height-differences", "coordinates", "vectors")
_MOST_FAULTS = 50


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    document = read_xml(file, data, options.encoding)
    networks = document.root.findall("network")
    if len(networks) != 1:
        raise refusal("gama_one_network", document.origin(networks[1] if networks else document.root))
    try:
        network = _Network(document, networks[0])
    except Fault as fault:
        raise Refusal([_problem(document, fault)]) from None
    survey = network.survey()
    return FieldFile("GNU Gama XML", survey, network.records, {}, () if document.encoding_certain else ("encoding",))


def _problem(document: Document, fault: Fault) -> Problem:
    origin = document.origin(fault.element)
    return problem(fault.code, origin, text=fault.text, column=fault.attribute, element=fault.element.tag[:40])


def _parameters(network: Element) -> tuple[float, NetworkSettings]:
    sigma, confidence, scaling = 10.0, 0.95, "aposteriori"
    for element in network.findall("parameters"):
        sigma = sigma if (given := optional(element, "sigma-apr")) is None else given
        confidence = confidence if (given := optional(element, "conf-pr")) is None else given
        scaling = choice(element, "sigma-act", ("apriori", "aposteriori"), scaling)
        if sigma <= 0:
            raise Fault("gama_not_positive", element, "sigma-apr")
        if not 0 < confidence < 1:
            raise Fault("gama_value_unknown", element, "conf-pr")
    return sigma, NetworkSettings(scaling == "apriori", confidence)


class _Network:
    def __init__(self, document: Document, network: Element) -> None:
        self.document = document
        self.points: dict[str, Point] = {}
        self.observations: list[Observation] = []
        self.faults: list[Problem] = []
        self.records = 0
        sigma, self.settings = _parameters(network)
        clockwise = choice(network, "angles", ("left-handed", "right-handed"), "left-handed") == "left-handed"
        self.groups = Groups(document, choice(network, "axes-xy", AXES, "ne"), clockwise, sigma)
        for section in network:
            if section.tag == "points-observations":
                self._section(section)
            elif section.tag not in ("description", "parameters"):
                raise Fault("gama_element_unknown", section, "")

    def survey(self) -> Survey:
        if self.faults:
            raise Refusal(self.faults[:_MOST_FAULTS])
        if not self.points and not self.observations:
            raise refusal("nothing_to_read", Origin(self.document.file), format="GNU Gama XML")
        for observation in self.observations:
            for name in observation.at:
                if name not in self.points:
                    self.points[name] = Point(name, None, None, None, observation.origin, "unused")
        named = ((point.name, point.origin) for point in self.points.values())
        return Survey(
            points=tuple(self.points.values()),
            observations=tuple(self.observations),
            units=Units("dms" if self.groups.sexagesimal else "gon"),
            warnings=() if self.document.encoding_certain else encoding_doubts(named, self.document.encoding),
            network=self.settings,
        )

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            self.faults.append(_problem(self.document, fault))

    def _section(self, section: Element) -> None:
        self.groups.take_defaults(section)
        for element in section:
            with self._collecting():
                if element.tag == "point":
                    declare(self.points, element, self.document.origin(element), self.groups.axes)
                    self.records += 1
                elif element.tag in _GROUPS:
                    self._group(element)
                else:
                    raise Fault("gama_element_unknown", element, "")

    def _group(self, group: Element) -> None:
        matrix = group.find("cov-mat")
        measured: list[Measured] = []
        for element in group:
            if element is not matrix:
                measured += self._member(group, element, needs_sd=matrix is None)
        self.records += len(group)
        observations = [observation for observation, _ in measured]
        if matrix is not None:
            observations = with_covariance(observations, [unit for _, unit in measured], matrix)
        elif measured and group.tag in ("coordinates", "vectors"):
            raise Fault("gama_covariance_missing", group, "")
        self.observations += observations

    def _member(self, group: Element, element: Element, *, needs_sd: bool) -> list[Measured]:
        if len(element):
            raise Fault("gama_element_unknown", element[0], "")
        if element.tag in KINDS and (group.tag == "obs" or (group.tag, element.tag) == ("height-differences", "dh")):
            return [self.groups.single(group, element, needs_sd=needs_sd)]
        if (group.tag, element.tag) == ("vectors", "vec"):
            return list(self.groups.vector(element))
        if (group.tag, element.tag) == ("coordinates", "point"):
            declare(self.points, element, self.document.origin(element), self.groups.axes, observed=True)
            return list(self.groups.coordinates(element))
        raise Fault("gama_element_unknown", element, "")
