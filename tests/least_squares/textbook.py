"""A dense Gauss–Markov adjustment with numerical derivatives. It shares no arithmetic with the engine."""

import math

import numpy as np

from tests.simulation.networks import ANGULAR, true_value

_STEP = 1e-3
DETECTABLE = 4.1321
"""Baarda's δ0 for a risk of 0.1 % and a power of 80 %."""


class Textbook:
    """Starts from the true places. Held bearings and the datum are conditions that border the normal matrix."""

    def __init__(self, network):
        self.network, observations = network, network.observations
        self.places = {name: list(place) for name, place in network.truth.items()}
        self.zeros = {o.setup: true_value(*o[:2], self.places) - o.value for o in observations if o.kind == "direction"}
        self.coordinates = [
            (name, axis)
            for name in self.places
            for axis in range(3)
            if network.roles.get(name) != "fixed" and self._by_coordinate(name, axis).any()
        ]
        self.measured = np.array([one.sd > 0 for one in observations])
        self.covariance = self._covariance()[np.ix_(self.measured, self.measured)]
        self.weights = np.linalg.inv(self.covariance)

    def _covariance(self):
        observations = self.network.observations
        correlations = np.eye(len(observations))
        for row, one in enumerate(observations):
            for column, value in enumerate(one.correlations, row + 1):
                correlations[row, column] = correlations[column, row] = value
        sds = np.array([one.sd for one in observations])
        return correlations * np.outer(sds, sds)

    def _misfit(self, one):
        misfit = (
            true_value(*one[:2], self.places) - one.value - (self.zeros[one.setup] if one.kind == "direction" else 0)
        )
        return math.remainder(misfit, math.tau) if one.kind in ANGULAR else misfit

    def _by_coordinate(self, name, axis):
        place, kept, sides = self.places[name], self.places[name][axis], []
        for shifted in (kept + _STEP, kept - _STEP):
            place[axis] = shifted
            sides.append(np.array([self._misfit(one) if name in one.at else 0 for one in self.network.observations]))
        place[axis] = kept
        return (sides[0] - sides[1]) / ((kept + _STEP) - (kept - _STEP))

    def design(self):
        observations = self.network.observations
        by_zero = [[-1e-3 * (o.kind == "direction" and o.setup == setup) for o in observations] for setup in self.zeros]
        return np.array([*(self._by_coordinate(*unknown) for unknown in self.coordinates), *by_zero]).T

    def null_space(self):
        design = self.design()
        _, strengths, axes = np.linalg.svd(design / np.linalg.norm(design, axis=1, keepdims=True).clip(1e-30))
        return axes[np.count_nonzero(strengths > 1e-7) :].T

    def adjust(self):
        for _ in range(4):
            step = self._step()
            for (name, axis), change in zip(self.coordinates, step, strict=False):
                self.places[name][axis] += change
            for setup, change in zip(self.zeros, step[len(self.coordinates) :], strict=True):
                self.zeros[setup] += 1e-3 * change
        self._statistics()
        return self

    def _step(self):
        whole, misfits = self.design(), np.array([self._misfit(one) for one in self.network.observations])
        design, padding = whole[self.measured], [0] * len(self.zeros)
        in_datum = np.array([self.network.roles.get(name) == "free" for name, _ in self.coordinates] + padding)
        shifts = np.array(
            [self.places[n][axis] - self.network.truth[n][axis] for n, axis in self.coordinates] + padding
        )
        datum = self.null_space().T * in_datum
        conditions = 1e5 * np.vstack((whole[~self.measured], datum))
        corner = np.zeros((len(conditions),) * 2)
        inverse = np.linalg.inv(np.block([[design.T @ self.weights @ design, conditions.T], [conditions, corner]]))
        count = design.shape[1]
        self.cofactors, self.redundancy = inverse[:count, :count], len(design) - count + len(conditions)
        right = (design.T @ self.weights @ misfits[self.measured], 1e5 * misfits[~self.measured], 1e5 * datum @ shifts)
        return -inverse[:count] @ np.concatenate(right)

    def _statistics(self):
        design, weights = self.design()[self.measured], self.weights
        self.residuals = np.array([self._misfit(one) for one in self.network.observations])[self.measured]
        of_residuals = self.covariance - design @ self.cofactors @ design.T
        self.redundancy_numbers = np.diag(of_residuals @ weights)
        roots = np.sqrt(np.diag(weights @ of_residuals @ weights).clip(1e-30))
        self.normalized, self.detectable = weights @ self.residuals / roots, DETECTABLE / roots
        self.shifts = self.cofactors @ design.T @ weights * self.detectable
        self.sigma0 = math.sqrt(self.residuals @ weights @ self.residuals / max(self.redundancy, 1))

    def picking(self, name):
        """The matrix that takes a point's east, north and height from the unknowns."""
        picking = np.zeros((3, len(self.cofactors)))
        for column, (owner, axis) in enumerate(self.coordinates):
            picking[axis, column] = owner == name
        return picking

    def ellipse(self, picking):
        variances, axes = np.linalg.eigh(picking[:2] @ self.cofactors @ picking[:2].T)
        return *np.sqrt(variances.clip(0))[::-1], math.atan2(*axes[:, 1]) % math.pi
