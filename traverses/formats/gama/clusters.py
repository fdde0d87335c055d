"""Write observations as Gama's groups. A set of directions, a vector and all that is correlated each share one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from traverses.engine.geometry import GON
from traverses.engine.problems import Refusal, refusal
from traverses.engine.survey import ANGULAR_KINDS, Kind, Observation
from traverses.formats.gama.groups import KINDS
from traverses.formats.gama.values import CC, MILLIMETRE

_TAGS = {kind: tag for tag, kind in KINDS.items()}
_COMPONENTS: dict[Kind, str] = {
    "north": "x",
    "east": "y",
    "height": "z",
    "vector_north": "dx",
    "vector_east": "dy",
    "vector_up": "dz",
}
_WHOLE = ("x y", "x y z", "z", "dx dy dz")


def decimal(value: float) -> str:
    return np.format_float_positional(value + 0.0, precision=8, trim="-")


def groups(observations: Sequence[Observation], upper: sparse.csr_array) -> Iterator[Element]:
    """`upper` holds the correlations between the observations."""
    whole = (upper + upper.T + sparse.eye_array(len(observations))).tocsr()
    is_correlated = (np.diff(whole.indptr) > 1).tolist()
    for rows in _clusters(observations, upper):
        members = [observations[row] for row in rows]
        tag = _group_tag(members)
        group = Element(tag)
        if in_components := tag in ("coordinates", "vectors"):
            rows = list(_add_components(group, rows, observations))
        else:
            _add_singles(group, members)
        if in_components or any(is_correlated[row] for row in rows):
            _add_covariance(group, [observations[row] for row in rows], whole[rows][:, rows])
        yield group


def _tag_of(one: Observation) -> str:
    if one.kind in _COMPONENTS:
        return "coordinates" if len(one.at) == 1 else "vectors"
    return "height-differences" if one.kind == "height_difference" else "obs"


def _clusters(observations: Sequence[Observation], upper: sparse.csr_array) -> list[list[int]]:
    keys: dict[object, int] = {}
    labels = np.array([keys.setdefault(_key(one), len(keys)) for one in observations], dtype=np.intp)
    links = upper.tocoo()
    joined = sparse.coo_array((np.ones(links.nnz), (labels[links.row], labels[links.col])), shape=(len(keys),) * 2)
    clusters = defaultdict(list)
    for row, label in enumerate(connected_components(joined, directed=False)[1][labels].tolist()):
        clusters[label].append(row)
    return list(clusters.values())


def _key(one: Observation) -> object:
    tag = _tag_of(one)
    return (one.setup, one.at[0]) if tag == "obs" else tag if tag == "height-differences" else (tag, one.at)


def _group_tag(members: Sequence[Observation]) -> str:
    sets = {(one.setup, one.at[0]) for one in members if one.kind == "direction"}
    if len(tags := set(map(_tag_of, members))) > 1 or len(sets) > 1:
        raise _refused("gama_cannot_correlate", members[0])
    return tags.pop()


def _refused(code: str, one: Observation) -> Refusal:
    return refusal(code, one.origin, kind=one.kind, at=one.at)


def _unit(one: Observation) -> float:
    return CC if one.kind in ANGULAR_KINDS else MILLIMETRE


def _add_singles(group: Element, members: Sequence[Observation]) -> None:
    if group.tag == "obs":
        group.set("from", next((one for one in members if one.kind == "direction"), members[0]).at[0])
    for one in members:
        attributes = {} if one.at[0] == group.get("from") else {"from": one.at[0]}
        attributes |= {"bs": one.at[1], "fs": one.at[2]} if one.kind == "angle" else {"to": one.at[1]}
        attributes["val"] = decimal(one.value / GON if one.kind in ANGULAR_KINDS else one.value)
        attributes["stdev"] = f"{(one.sd or 0) / _unit(one):.9g}"
        if one.kind in ("slope_distance", "zenith") and (one.instrument_height or one.target_height):
            attributes |= {"from_dh": decimal(one.instrument_height), "to_dh": decimal(one.target_height)}
        SubElement(group, _TAGS[one.kind], attributes)


def _add_components(group: Element, rows: Sequence[int], observations: Sequence[Observation]) -> Iterator[int]:
    """Yield the rows in the order of the covariance matrix."""
    elements: list[tuple[tuple[str, ...], dict[str, int]]] = []
    for row in rows:
        at, component = observations[row].at, _COMPONENTS[observations[row].kind]
        if not elements or elements[-1][0] != at or component in elements[-1][1]:
            elements.append((at, {}))
        elements[-1][1][component] = row
    for at, components in elements:
        if " ".join(order := sorted(components)) not in _WHOLE:
            raise _refused("gama_needs_all_components", observations[components[order[0]]])
        tag, ends = ("point", {"id": at[0]}) if len(at) == 1 else ("vec", {"from": at[0], "to": at[1]})
        SubElement(group, tag, ends | {name: decimal(observations[components[name]].value) for name in order})
        yield from (components[name] for name in order)


def _add_covariance(group: Element, members: Sequence[Observation], correlations: sparse.csr_array) -> None:
    sds = np.array([(one.sd or 0) / _unit(one) for one in members])
    upper = sparse.triu(correlations, format="coo")
    count, band = len(members), int((upper.col - upper.row).max())
    values = np.zeros((count, band + 1))
    values[upper.row, upper.col - upper.row] = upper.data * sds[upper.row] * sds[upper.col]
    lines = (" ".join(f"{value:.12g}" for value in row[: count - index]) for index, row in enumerate(values.tolist()))
    SubElement(group, "cov-mat", dim=str(count), band=str(band)).text = "\n".join(("", *lines, ""))
