"""Simulated surveys with their true coordinates. It shares no arithmetic with the engine that it tests."""

from tests.simulation.field_work import EXACT, GON, TOTAL_STATION, Noise, Simulation, observe
from tests.simulation.shapes import FORMS, node, town, traverse

__all__ = ["EXACT", "FORMS", "GON", "TOTAL_STATION", "Noise", "Simulation", "node", "observe", "town", "traverse"]
