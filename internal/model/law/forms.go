package law

import (
	"slices"

	"pushsum/internal/graph/adjacency"
)

// OneMessage returns the moments of a rule in which a sender has one recipient.
func OneMessage(u, alpha float64) Moments { return Moments{U: u, Alpha: alpha, R2: 1, Total: 1} }

// OfOneMessage returns the law of a rule in which vertex v sends one message,
// with probability u[v], to a neighbour that is chosen by weight.
func OfOneMessage(arcs *adjacency.List, u []float64, kappa float64) *Law {
	return &Law{
		Arcs: arcs, Factor: ones(arcs.N), U: u, Beta: make([]float64, arcs.N),
		R2: ones(len(arcs.Target)), Coupling: Coupling{Kappa: kappa},
	}
}

// ByDegree returns the law of a rule whose moments at a vertex depend only on
// the number of vertices and on its degree, and whose α/u depends on no degree.
func ByDegree(arcs *adjacency.List, moments func(n, degree int) Moments) *Law {
	l := OfOneMessage(arcs, make([]float64, arcs.N), 0)
	known := map[int]Moments{}
	for v := range arcs.N {
		degree := arcs.OutDegree(v)
		m, ok := known[degree]
		if !ok {
			m = moments(arcs.N, degree)
			known[degree] = m
		}
		l.U[v], l.Beta[v], l.Kappa = m.U, m.Beta, m.Alpha/m.U
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			l.R2[arc] = m.R2
		}
	}
	return l
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// EvenSplit returns the moments of a rule in which every vertex always divides the part u equally among its neighbours.
func EvenSplit(u float64, degree int) Moments {
	if degree == 1 {
		return Moments{U: u, Alpha: u, R2: u, Total: u}
	}
	return Moments{U: u, Alpha: u, Beta: u, R2: u / float64(degree), Total: u}
}
