// Package moment finds the exact second-moment rate of push-sum for any law on a
// strongly connected graph, with no N²×N² matrix.
//
// One step multiplies the state by A = I − L, and a second moment X becomes
// Φ*(X) = E[A·X·Aᵀ]. The gap is the least eigenvalue of I − Φ* on the symmetric
// matrices whose rows sum to zero.
//
// The solver works on the adjoint, G(Y) = Y − E[Aᵀ·Y·A], in which matrices that
// differ by 1·vᵀ + v·1ᵀ count as one. It has the same eigenvalues, and every
// term of it is a difference across an arc. The slow eigenvector is nearly
// constant across strong arcs, so G is applied with little rounding even where
// the gap is tiny. The paper's form of a law is in adjoint.go, and what a law
// has beyond that is in extras.go.
//
// This package knows the model, and hands functions to methods that do not. The
// eigenvalue comes from Davidson's iteration on G⁻¹ (package eigen). That is
// preconditioned by a polynomial in G where the graph mixes well (package
// chebyshev), and by solving the mean dynamics' Lyapunov equation where it does
// not (package lyapunov, and diagonal.go for the noise). The choice (plan.go) rests on
// counted work, never on a clock. If the search fails, remedies.go tries others, and
// on a small graph ends with a dense solution in high precision (precise.go).
//
// The best q̃ (peak.go) is found in one subspace, as G is linear in q̃. Large matrices
// are shared among the cores by panels, and no result depends on how many there are.
//
// Derivatives need the right eigenmatrix too (eigenpair.go), which comes from the same
// iteration and preconditioners on I − Φ* itself (forward_packed.go).
//
// The mean-square curve (curve.go) uses the same G, in a Chebyshev series.
package moment
