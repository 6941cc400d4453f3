// Package study runs parameter studies: these graphs × these protocols ×
// these q̃, as one frame.
//
// A [Plan] says what to compute, and [Run] computes it on all cores. Given a
// folder, Run keeps each point as it finishes and later computes only what is
// missing. Given [Slurm] options too, it does the same on a cluster. A point's
// result depends on that point alone, so all these ways give the same rows.
package study
