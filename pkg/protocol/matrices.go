package protocol

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/stop"
	"pushsum/internal/model/law"
	"pushsum/pkg/graphs"
)

// maxSampleEntries keeps the matrices of one sample within 1 GiB.
const maxSampleEntries = 1 << 27

// Sample returns the matrices of a run's first steps, for q̃ in (0, 1]. A
// step takes x to A·x, so A's entry (j, i) is the fraction of vertex i's mass
// that ends at j, and each column adds up to 1 unless mass is dropped. Late
// and resent messages have no such matrix.
//
// They are the steps that sim.Trajectory takes with the same seed. Together they
// may have 2²⁷ entries.
func (p Protocol) Sample(g graphs.Graph, qTilde float64, steps, seed int) ([]*mat.Dense, error) {
	m, err := p.on(g)
	if err != nil {
		return nil, err
	}
	net := m.Network
	if err := law.CheckShare(qTilde); err != nil {
		return nil, err
	}
	if m.Scheme.InTransit() {
		return nil, m.CheckIndependent("matrix on the vertices alone")
	}
	const overhead = 10 // of a matrix, counted in entries
	n := float64(net.N())
	if most := int(maxSampleEntries / (n*n + overhead)); steps < 1 || steps > most {
		return nil, fmt.Errorf("protocol: %d matrices of %d×%d were asked for; a sample has at least one, and at most %d entries in all (%d such matrices)",
			steps, net.N(), net.N(), maxSampleEntries, most)
	}
	sampler, err := m.Sampler(stop.Context())
	if err != nil {
		return nil, err
	}
	stream := sampler.Stream(seed, 0)
	matrices := make([]*mat.Dense, steps)
	for t := range matrices {
		matrices[t] = stream.Next().Matrix(net.N(), qTilde)
	}
	if err := stream.Err(); err != nil {
		return nil, err
	}
	return matrices, nil
}

// Outcomes calls visit with every way in which one step can go, for q̃ in (0, 1]:
// its probability, and its matrix A as in [Protocol.Sample]. It works from the
// protocol's definition, not from its moments, so it can be used to check them.
//
// The matrix is reused between calls, so copy it to keep it. Two outcomes may
// have the same matrix. More than 2²¹ outcomes, or 2³² entries in all their
// matrices, are refused before the first call.
func (p Protocol) Outcomes(g graphs.Graph, qTilde float64, visit func(probability float64, a *mat.Dense)) error {
	m, err := p.on(g)
	if err != nil {
		return err
	}
	if visit == nil {
		return errors.New("protocol: visit is nil; Outcomes needs a function to call with each outcome")
	}
	return m.Outcomes(stop.Context(), qTilde, visit)
}
