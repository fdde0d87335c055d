"""From the readings of a field book to the plane of the coordinates."""
