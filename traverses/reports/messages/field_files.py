"""Messages about the files of instruments and of other programs."""

from traverses.formats.field_file import FieldFile
from traverses.language import gettext as _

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
    "file_unit_unknown": (
        'the code "{text}" for a unit or a way of counting is unknown; correct it, or export the job again in metres '
        "or feet, with clockwise angles in gon or degrees"
    ),
    "file_name_too_long": 'the name "{text}…" is longer than 100 characters; shorten it',
    "binary_job": (
        "this is an instrument's binary job file; export the job as JobXML, GSI, RW5, SDR or LandXML with the maker's "
        "software"
    ),
    "level_file": (
        "this is the file of a digital level, which is not read; put the levelled heights into a coordinate list, or "
        "the height differences into STAR*NET or Gama input"
    ),
    "format_unread": "files in the format {format} are not read; export the job as M5, GTS-7, SDR or a table",
    # Damaged records
    "record_unknown": '"{text}" is no record of this format, and was left out; correct it if it matters',
    "record_layout": 'the record is cut short or its fields are out of place at "{text}"; it was left out',
    "record_number": '"{text}" is not a number, so the record was left out; correct it',
    "record_sixty": '"{text}" has 60 or more minutes or seconds, so the record was left out; correct it',
    "record_direction": 'the horizontal angle "{text}" is out of range, so the record was left out; correct it',
    "record_zenith": 'the zenith angle "{text}" is out of range, so the record was left out; correct it',
    "record_distance": 'the distance "{text}" is not above zero, so the record was left out; correct it',
    "record_sd": 'the standard error "{text}" is not above zero, so the record was left out; write ! to hold a value',
    "record_name": 'the name "{text}" holds an unprintable character, so the record was left out; type it again',
    "record_nameless": "the record names no point, and was left out; add the name",
    "record_half_point": 'point "{text}" has only one coordinate, so the record was left out; add the other',
    "record_same_point": 'the record names "{text}" twice, and was left out; correct one of the names',
    "record_without_target": 'no line names the target of "{text}", so it was left out; add a BS, FS or SS line',
    "record_reference": '"{text}" refers to a record that is missing or damaged, so this one was left out',
    "record_turn": (
        'the circle was not set to zero on the backsight, so "{text}" can be read in two ways, and was left out; '
        "write it as an angle right"
    ),
    "last_line_open": "the last line has no line end; check that its last value was not cut off",
    "more_warnings": "{count} more warnings of these kinds are not shown",
    # What was assumed or left out
    "station_unnamed": (
        'no readable record names the station of the sights from here on, so it is called "{station}"; give it its name'
    ),
    "station_code_doubt": (
        "code blocks with these codes were taken for feature codes: {values:list}; if one of them starts a set-up, "
        "name it with {control[station_code]}"
    ),
    "target_like_station": "targets that had the name of their own station were renamed: {values:list}",
    "offset_shots": (
        "offsets are not applied, so shots at a prism beside the point have names of their own: {values:list}"
    ),
    "listed_twice": (
        "these points are listed again with other coordinates, and the first count: {values:list}; check them "
        "before you make them control"
    ),
    "foot_assumed": (
        "the file does not say which foot it uses, and the international foot was taken; for the US survey foot, "
        "set {control[lengths]}"
    ),
    "project_angles_taken": (
        "the file names no unit of angles, so the project's was taken ({unit}); if that is wrong, set {control[angles]}"
    ),
    "project_lengths_taken": (
        "the file names no unit of length, so the project's was taken ({unit}); if that is wrong, "
        "set {control[lengths]}"
    ),
    "east_first_assumed": "the coordinates were read as east, north; if north comes first, set {control[order]}",
    "order_doubt": (
        "the backsights' azimuths fit only if east and north are swapped; say which comes first with {control[order]}"
    ),
    "backsight_doubt": (
        "the backsight's azimuth and its circle reading differ at {values:list}, and the reading was taken; check the "
        "orientation there"
    ),
    "keyed_bearing_unused": "keyed-in bearings are often assumed, and were not used: {values:list}",
    "rise_unused": (
        "the file does not say whether its height differences include the heights of instrument and target, so they "
        "were not used; record zenith angles"
    ),
    "negative_direction": 'negative horizontal angles such as "{text}" were read as a full circle less that much',
    "tags_assumed": "these tags were taken to mean the same: {values:list}; check a sight against the instrument",
    "kinds_unread": "records of these kinds are not read: {values:list}",
    "resection_unread": "the pointings of a free station were not read; add them in a field book if you need them",
    "deleted_in_comment": "a comment says that points were deleted, but their sights were read: {values:list}",
    "sdr_header_missing": "the SDR header, which gives the units, is missing or damaged; download the job again",
    "sdr_checksum": "the checksum does not match, so the file was edited or damaged in transfer; check it",
    # What the instrument has applied
    "ppm_applied": "the instrument has already corrected the distances by {values:list} ppm; do not apply that again",
    "prism_applied": "the distances already include the prism constant ({values:list}); do not apply it again",
    "ppm_added": "the file's correction of {values:list} ppm was applied to its distances; do not apply it again",
    "prism_added": "the file's prism constant ({values:list}) was applied to its distances; do not apply it again",
    "scale_set": (
        "the instrument was set to a scale factor of {values:list}, and the distances were read as recorded; check "
        "whether they include it before you reduce them to the grid"
    ),
    "correction_on": (
        "the instrument had these corrections switched on: {values:list}; check whether the readings include them "
        "before you apply them again"
    ),
    # STAR*NET
    "scale_unapplied": "the file's scale factor of {values:list} was not applied; set it among the reductions",
    "include_unread": "included files are never opened: {values:list}; give them along with this one",
    "starnet_option_refused": 'the option "{text}" is unknown in this form, or changes the data; do without it',
    "starnet_options_unused": "these options were not applied: {values:list}",
    "starnet_station_first": "angles were read as at-from-to; if they are from-at-to, add the line .ORDER FromAtTo",
    "starnet_slope_assumed": (
        "the values were read as slope distances and zenith angles; for horizontal distances and height differences, "
        "add the line .DELTA ON"
    ),
    "starnet_milligon": "beside angles in gon, their standard errors were read as milligon",
    "traverse_unfinished": 'no readable T or TE line follows "{station}", so its angle and distance were left out',
    "angle_without_backsight": 'no readable line names the backsight of "{station}", so its angle was left out',
    # XML
    "xml_broken": "the XML is damaged or cut short here ({reason}); correct it, or export the file again",
    "xml_entity": "the XML uses an entity of its own, and those are never expanded; write its text in its place",
    "xml_defaults": "the XML's document type gives attributes default values, which are not read; write them out",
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
    reasons = ", ".join(f"{_(reason)}: {count}" for reason, count in field_file.skipped.items())
    counts = _("{format}: {used} lines used, {skipped} skipped").format(
        format=field_file.format, used=field_file.lines_used, skipped=sum(field_file.skipped.values())
    )
    return f"{counts} ({reasons})" if reasons else counts
