"""The accuracy of a node of straight, equal-sided traverses (Salonen 1950)."""

import math


def distance_term(sides: int, sd_distance: float) -> float:
    """n·ms², in square metres."""
    return sides * sd_distance**2


def angle_term(sides: int, side_length: float, sd_angle: float) -> float:
    """n(n+1)(n+2)/12·s²·mw², in square metres, with mw in radians."""
    return sides * (sides + 1) * (sides + 2) / 12 * (side_length * sd_angle) ** 2


def node_error(traverses: int, sides: int, side_length: float, sd_distance: float, sd_angle: float) -> float:
    """M = √((n·ms² + n(n+1)(n+2)/12·s²·mw²)/z)"""
    return math.sqrt((distance_term(sides, sd_distance) + angle_term(sides, side_length, sd_angle)) / traverses)


def gain(traverses: int) -> float:
    """How many times as good a node is as the middle of an ordinary traverse, which is a node with z = 2."""
    return math.sqrt(traverses / 2)


def balanced_angle_sd(sides: int, side_length: float, sd_distance: float) -> float:
    """The angle precision at which angles and distances add equally to the error."""
    return math.sqrt(distance_term(sides, sd_distance) / angle_term(sides, side_length, 1.0))
