"""Solves the fastest mixing Markov chain as a semidefinite program, with CVXPY.

Usage: fastest_mixing.py EDGES, where the file has the two ends of an edge in each row.
Prints the gap 1 - |second eigenvalue|^2 and the seconds that it took, as JSON.
"""

import json
import sys
import time

import cvxpy as cp
import numpy as np


def largest_gap(edges: np.ndarray) -> float:
    n = int(edges.max()) + 1
    incidence = np.zeros((n, len(edges)))
    incidence[edges[:, 0], np.arange(len(edges))] = 1
    incidence[edges[:, 1], np.arange(len(edges))] = -1
    weights, radius = cp.Variable(len(edges), nonneg=True), cp.Variable()
    centred = np.eye(n) - np.ones((n, n)) / n
    step = centred - incidence @ cp.diag(weights) @ incidence.T
    constraints = [
        np.abs(incidence) @ weights <= 1,
        step << radius * np.eye(n),
        step >> -radius * np.eye(n),
    ]
    cp.Problem(cp.Minimize(radius), constraints).solve(solver=cp.CLARABEL)
    # The gap is that of the weights themselves, and not the solver's claim.
    found = centred - incidence @ np.diag(weights.value) @ incidence.T
    return float(1 - np.abs(np.linalg.eigvalsh(found)).max() ** 2)


if __name__ == "__main__":
    start = time.process_time()
    gap = largest_gap(np.loadtxt(sys.argv[1], dtype=int))
    print(json.dumps({"Rate": gap, "Seconds": time.process_time() - start}))
