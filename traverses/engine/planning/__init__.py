"""How good a survey will be, from its geometry and its instrument alone."""

from traverses.engine.planning.advice import Advice, ExtraSight, SpareSight, advise
from traverses.engine.planning.plan import PlannedPoint, PlannedSight
from traverses.engine.planning.prediction import PredictedPoint, PredictedSight, Prediction, predict

__all__ = [
    "Advice",
    "ExtraSight",
    "PlannedPoint",
    "PlannedSight",
    "PredictedPoint",
    "PredictedSight",
    "Prediction",
    "SpareSight",
    "advise",
    "predict",
]
