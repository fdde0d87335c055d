"""The parts of the PDF report. Lengths are in points, from the lower left corner of the page."""
