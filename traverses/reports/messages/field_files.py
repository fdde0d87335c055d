"""Messages about the files of instruments and of other programs."""

from traverses.formats.field_file import FieldFile

MESSAGES = {
    # Any format
    "nothing_to_read": (
        "this {format} file holds no observations and no points that can be read; export the job again with its "
        "measurements"
    ),
    "file_lengths_needed": "the file does not say in which unit its lengths are; name it with {control[lengths]}",
    "file_angles_needed": "the file does not say in which unit its angles are; name it with {control[angles]}",
    "file_order_needed": "the file does not say whether north or east comes first; say which with {control[order]}",
    "file_dimensions_needed": (
        "the file has no .2D or .3D line, and this line can be read both ways; add one, or set {control[dimensions]}"
    ),
    # XML
    "xml_broken": "the XML is damaged or cut short here ({reason}); correct it, or export the file again",
    "xml_entity": "the XML uses an entity of its own, and those are never expanded; write its text in its place",
    "xml_unknown": 'XML that begins with "{root}" is not read; export GNU Gama input, JobXML, LandXML or a table',
    # GNU Gama
    "gama_one_network": "a Gama file must hold exactly one <network>; give each network a file of its own",
    "gama_element_unknown": "<{element}> has no meaning in this place; correct, move or remove it",
    "gama_attribute_missing": "<{element}> has no {column}; add it",
    "gama_value_unknown": '{column}="{text}" is not a value that <{element}> can have; correct it',
    "gama_not_positive": '{column}="{text}" in <{element}> is not above zero; correct it',
    "gama_same_point": '<{element}> goes from "{text}" to itself; correct one of the names',
    "gama_sd_missing": "<{element}> has no standard deviation; add stdev, or a default on <points-observations>",
    "gama_covariance_missing": "<{element}> has no standard deviations; add a <cov-mat>",
    "gama_covariance_size": "the dim of <cov-mat> is not the number of its observations, {text}; correct it",
    "gama_covariance_count": "<cov-mat> does not hold the {text} numbers that its dim and band call for; correct it",
    "gama_covariance_indefinite": (
        "the covariance matrix is not positive definite; check that its variances are above zero, and that it "
        "gives the upper band row by row"
    ),
}


def lines_read(field_file: FieldFile) -> str:
    skipped = ", ".join(f"{reason}: {count}" for reason, count in field_file.skipped.items())
    counts = f"{field_file.lines_used} lines used, {sum(field_file.skipped.values())} skipped"
    return f"{field_file.format}: {counts}" + (f" ({skipped})" if skipped else "")
