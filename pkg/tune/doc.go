// Package tune finds the share q̃ that makes push-sum's rate bound best, weighs
// that rate against the cost of messages, and ranks graphs by it. It also designs
// the network: see [Bottlenecks], [Weights], [Shares] and [NextLinks].
//
// Where the rate polynomial is exact, ξ₁ is convex in q̃ (Theorem 2), so the
// optimum that is found is the global one. Elsewhere the search climbs to a
// peak, and its result says that convexity is not proved.
package tune
