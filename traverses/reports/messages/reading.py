"""Messages about files and typed values."""

MESSAGES = {
    # Files
    "file_unreadable": "the file cannot be opened ({reason}); check its name",
    "empty_file": "the file is empty; save the table into it first",
    "binary_file": (
        "this is neither text nor a workbook; export the data as CSV, text or XLSX, or an instrument's job as JobXML, "
        "GSI, RW5, SDR or LandXML"
    ),
    "broken_workbook": "the workbook cannot be opened, it may be damaged or locked; save it again as XLSX or CSV",
    "broken_quotes": "a quotation mark opens here and is not closed; close or remove it",
    "damaged_text": "the text is not valid {encoding}; save the file again as UTF-8",
    "code_page_assumed": (
        'the file does not name its encoding, and was read as {encoding}; if the name "{point}" looks wrong, '
        "set {control[encoding]} or save the file as UTF-8"
    ),
    "sheet_unread": "this sheet has no header that names a table's columns, and was not read",
    "imported_before": 'the project already has this file as "{name}"; computed together, they would count twice',
    # Limits
    "file_too_large": "the file is larger than the limit of {limit} MB; split it into several files",
    "too_many_rows": "the file has more than the limit of {limit} lines or rows; split it into several files",
    "table_too_large": (
        "the table spans more than the limit of {limit} cells; remove stray cells and unused columns, or split it"
    ),
    "line_too_long": "the line is longer than the limit of {limit} characters; check that this is the right file",
    "workbook_too_large": "the workbook unpacks to more than the limit of {limit} MB; save its tables as CSV",
    "xml_too_deep": "the XML is nested deeper than the limit of {limit} levels; export the file again",
    "xml_too_many": "the XML has more than the limit of {limit} elements; split the job",
    "xml_too_many_remarks": "the XML has more than the limit of {limit} comments; remove them",
    "xml_too_many_attributes": "the XML has more than the limit of {limit} attributes; split the job",
    # Tables
    "no_header": (
        "no header names the columns of a coordinate list (point, east, north), a field book (station, target, "
        "direction, distance) or a traverse sheet (station, angle, distance); add one, or use {control[columns]}"
    ),
    "no_rows": "the header has no rows below it; add the data",
    "column_missing": 'the column "{column}" is missing; add it, or correct its heading',
    "column_twice": 'two columns both give "{column}"; rename or remove one',
    "columns_unread": "these columns hold numbers but were not read: {columns:list}; rename any that should be",
    "rows_above_header": "rows with numbers stand above the header ({count}), and were not read",
    "total_row": "this row looks like a total, and was not read",
    "unknown_unit": (
        'the unit of "{column}" is unknown or ambiguous; write gon, deg, dms or mil for angles, '
        "and m, ft or usft for lengths"
    ),
    "header_unit_wins": '"{column}" was read in the unit of its heading, not in {unit}',
    "axes_needed": "columns named x and y point different ways in different countries; say which with {control[axes]}",
    "too_many_cells": (
        "the row has {count} cells but the header has {columns}; remove what is too much, and put numbers with "
        "decimal commas in quotes or separate the cells by semicolons"
    ),
    "cells_not_aligned": "spaces do not show which cells of this row are empty; write - in them, or use commas",
    # Values
    "not_a_number": '"{text}" in {column} is not a number; correct it',
    "not_an_angle": '"{text}" in {column} is not an angle; write it like 149.124, 134°12′42″ or 134-12-42',
    "number_too_large": '"{text}" in {column} is too large; correct it',
    "ambiguous_number": '"{text}" in {column} may have a decimal mark or group thousands; set {control[decimal]}',
    "angle_unit_needed": '"{text}" in {column} has no unit, nor has its heading; name it with {control[angles]}',
    "sixty_or_more": '"{text}" in {column} has 60 or more minutes or seconds; correct it, or check the angle unit',
    "ambiguous_quadrant": '"{text}" in {column} may be in decimal degrees or D.MMSS; write it with ° or with dashes',
    "quadrant_too_large": '"{text}" in {column} is more than the 90° of a quadrant; correct it',
    "beyond_full_circle": '"{text}" in {column} is more than a full circle; correct it, or check the angle unit',
    "negative_zenith": '"{text}" in {column} is negative; give the angle from the zenith, not from the horizon',
    "distance_not_positive": '"{text}" in {column} is not above zero; correct it, or leave it empty if not measured',
    "name_unprintable": "{text!r} in {column} holds an unprintable character; type the name again",
    "name_too_long": '"{text}…" in {column} is longer than 100 characters; shorten it',
    "not_a_small_angle": '"{text}" in {column} is not a precision; write it like 1mgon, 10cc or 3sec',
    "not_a_small_length": '"{text}" in {column} is not a precision; write it like 0.5mm',
    "not_a_distance_precision": '"{text}" in {column} is not a precision; write it like 3mm or 2mm+2ppm',
    "precision_zero": '"{text}" in {column} claims a perfect instrument; give a value above zero',
    # Rows
    "name_missing": "the {column} has no name; fill it in",
    "sight_to_itself": 'the sight goes from "{point}" to itself; correct one of the names',
    "sight_empty": 'the sight from "{station}" to "{target}" has no reading; fill it in or remove the row',
    "half_a_point": 'point "{point}" has no {column}; give both coordinates or neither',
    "point_without_coordinates": 'point "{point}" has no coordinates, so it is not control',
    "two_coordinates": (
        'point "{point}" has other coordinates in {other}, {gap:length} away; correct one of them or rename the point'
    ),
    "not_a_choice": '"{text}" is no {column}; choose one from the list',
    "name_taken": 'the project already has a station "{point}"; edit that one, or choose another name',
    "changed_meanwhile": 'someone has changed this to "{value}" meanwhile; enter your value again to replace it',
    "sheet_too_short": "a traverse sheet needs at least two stations; add the others",
    "angle_without_neighbour": (
        'the angle at "{station}" needs a row before and after it; add a row for the orientation target, '
        "or repeat the first station to close a ring"
    ),
    "side_without_end": 'the distance or bearing at "{station}" leads to no station; add a row for the next one',
}
