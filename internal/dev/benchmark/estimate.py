"""The gap of a large undirected network in NumPy and SciPy: the estimate's speed baseline.

    estimate.py EDGES PROTOCOL SHARE GAP

EDGES has two vertex numbers a line, from 0. It keeps some slow modes exactly, treats the others
by Chebyshev series and random probes, and runs plain power iteration. It cannot tell when it has
converged, so it is given the true GAP, and is timed up to the round from which it stays within 1%.
Prints that round's gap and the time, as JSON.
"""

import json
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import fft, optimize, sparse, stats
from scipy.sparse import linalg


def moments(kind: str, rho: float, n: int, d: int) -> tuple[float, ...]:
    """(u, alpha, beta, r^2) at a vertex of degree d."""
    if kind == "bernoulli":
        u, m = 1 - (1 - rho) ** d, np.arange(1, d + 1)
        r2 = (stats.binom.pmf(m, d, rho) / m).sum() / u
        return u, u, (1 - r2) / (1 - 1 / d) if d > 1 else 0, r2
    return {"sync": (1, 1, 0, 1), "async": (1 / n, 0, 0, 1), "mix": (1 / n, 0, 1 - rho, rho + (1 - rho) / d)}[kind]


class Model:
    """The mean step, made symmetric, and each vertex's noise G_v' G_v."""

    def __init__(self, w: Any, spec: str, share: float) -> None:
        kind, _, par = spec.partition(":")
        self.n, count = w.shape[0], np.diff(w.indptr)
        table = {d: [float(x) for x in moments(kind, float(par or 0), self.n, d)] for d in set(count)}
        u, alpha, beta, r2 = np.array([table[d] for d in count]).T
        strength = np.asarray(abs(w).sum(axis=1)).ravel()
        self.kappa, self.mass = alpha[0] / u[0], strength / (share * u)
        self.scale = scale = sparse.diags(self.mass**-0.5)
        self.mean = (scale @ (sparse.diags(strength) - w) @ scale).tocsr()
        self.top = 2 * share * u.max()
        self.owner = owner = np.repeat(np.arange(self.n), count)
        p, arcs = abs(w.data) / strength[owner], np.arange(w.nnz)
        a, c = share**2 * u * (r2 - beta / count), share**2 * u * (beta - alpha)
        step = sparse.csr_matrix((np.ones(w.nnz), (arcs, owner)), (w.nnz, self.n))
        self.gather = step.T.tocsr()
        step = (step - sparse.csr_matrix((w.data / abs(w.data), (arcs, w.indices)), (w.nnz, self.n))) @ scale
        root = sparse.diags(np.sqrt(a[owner] * p))
        self.arc, self.average = (root @ step).tocsr(), (self.gather @ sparse.diags(p) @ step).tocsr()
        self.back = (root @ self.gather.T @ sparse.diags(1 - np.sqrt(np.maximum(0, 1 + c / a)))).tocsr()

    def G(self, z: np.ndarray) -> np.ndarray:
        return self.arc @ z - self.back @ (self.average @ z)

    def GT(self, e: np.ndarray) -> np.ndarray:
        return self.arc.T @ e - self.average.T @ (self.back.T @ e)

    def delta(self, a: Any, b: Any) -> Any:
        return np.add.outer(a, b) - self.kappa * np.multiply.outer(a, b)


def secular(weights: np.ndarray, poles: np.ndarray, level: float) -> float:
    top = poles.min()

    def excess(t: float) -> float:
        return (weights / (poles - top + top * np.exp(t))).sum() - level

    return top * (1 - np.exp(optimize.brentq(excess, -40, 5, xtol=1e-13)))


def estimate(w: Any, spec: str, share: float, slow: int = 24, heavy: int = 48, probes: int = 16, rounds: int = 36) -> Iterator[float]:
    """Yields the gap after each round."""
    m, rng = Model(w, spec, share), np.random.default_rng(0)
    nu, v = linalg.eigsh(m.mean / m.top, slow + 2, which="SA", ncv=4 * slow, tol=1e-9)
    nu, v = np.sort(nu) * m.top, v[:, np.argsort(nu)]
    low, out, nu, v = nu[-1], np.ascontiguousarray(v[:, :-1]), nu[1:-1], np.ascontiguousarray(v[:, 1:-1])
    delta, gv = m.delta(nu, nu), m.G(v)
    shifted = ((2 * m.mean - (m.top + low) * sparse.eye(m.n)) / (m.top - low)).tocsr()

    def fast(z: np.ndarray) -> np.ndarray:
        return z - out @ (out.T @ z)

    def signs(rows: int) -> np.ndarray:
        return rng.integers(0, 2, (rows, probes)) * 2.0 - 1

    def filtered(z: np.ndarray, coefficients: Any) -> list[np.ndarray]:
        """f(mean) z for each Chebyshev series f, from one recurrence."""
        before, now = fast(z), shifted @ fast(z)
        sums = [c[0] * before for c in coefficients]
        for j in range(1, len(coefficients[0])):
            for total, c in zip(sums, coefficients):
                total += c[j] * now
            before, now = now, 2 * (shifted @ now) - before
            if j % 8 == 0:
                before, now = fast(before), fast(now)
        return [fast(total) for total in sums]

    def series(values: np.ndarray) -> np.ndarray:
        c = fft.dct(values, axis=0) / len(values)
        c[0] /= 2
        return c

    h, y = m.mass * v[:, 0] ** 2 + 1e-9, m.gather @ gv[:, 0] ** 2 + 1e-12 / m.mass.max()
    gap = secular((gv.T * h[m.owner]) @ gv * ((v.T * (m.mass * y)) @ v), delta, y @ h)
    for _ in range(rounds):
        degree = int(min(400, 6 + 3 * np.sqrt(m.top / (low - gap / 2))))
        nodes = (m.top + low) / 2 + (m.top - low) / 2 * np.cos(np.pi * (np.arange(degree) + 0.5) / degree)
        kernel = 1 / (m.delta(nodes, nodes) - gap)
        d = np.sqrt(np.diag(kernel))
        weight, shape = np.linalg.eigh(kernel / np.outer(d, d))
        keep = weight > 1e-5 * weight[-1]
        features = series(d[:, None] * shape[:, keep] * np.sqrt(weight[keep])).T
        cross = [series(1 / (m.delta(nodes, nu) - gap))]
        chosen = np.argsort(y * h)[-heavy:]
        units = np.zeros((m.n, heavy))
        units[chosen, np.arange(heavy)] = np.sqrt(m.mass[chosen])
        rows = sum(m.gather @ m.G(z) ** 2 for z in filtered(units, features))
        light = y.copy()
        light[chosen] = 0
        y_rest = rows @ y[chosen] + m.gather @ (
            sum(m.G(z) ** 2 for z in filtered(np.sqrt(m.mass * light)[:, None] * signs(m.n), features)).mean(axis=1)
            + 2 * (gv * m.G(filtered((m.mass * y)[:, None] * v, cross)[0])).sum(axis=1))
        h_rest = m.mass * sum(z**2 for z in filtered(m.GT(np.sqrt(h)[m.owner, None] * signs(len(m.owner))), features)).mean(axis=1)
        h_rest[chosen] = h @ rows
        h_rest += 2 * m.mass * (v * filtered(m.GT(h[m.owner, None] * gv), cross)[0]).sum(axis=1)
        source, sink = (gv.T * h[m.owner]) @ gv, (v.T * (m.mass * y)) @ v
        rest, pole = y_rest @ h, m.delta(low, low)
        # The rest moves with the gap no faster than a pole at the end of the slow modes would.
        gap = secular(np.append(source * sink, rest * (pole - gap)), np.append(delta, pole), y @ h)
        yield gap
        h = np.maximum(0, h_rest + m.mass * ((v @ (source / (delta - gap))) * v).sum(axis=1))
        y = np.maximum(0, y_rest + m.gather @ ((gv @ (sink / (delta - gap))) * gv).sum(axis=1))
        h, y = h / h.max(), y / y.max()


def main() -> None:
    edges, truth = np.loadtxt(sys.argv[1], dtype=int), float(sys.argv[4])
    w = sparse.csr_matrix((np.ones(len(edges)), edges.T), (edges.max() + 1,) * 2)
    start, reached = time.perf_counter(), None
    for gap in estimate((w + w.T).tocsr(), sys.argv[2], float(sys.argv[3])):
        if not abs(gap / truth - 1) <= 0.01:
            reached = None
        elif reached is None:
            reached = {"Rate": gap, "Seconds": time.perf_counter() - start}
    if reached is None:
        sys.exit("the last round is not within 1%")
    print(json.dumps(reached))


if __name__ == "__main__":
    main()
