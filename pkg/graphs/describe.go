package graphs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/output/frame"
)

// maxRows bounds the frames that have a row for each edge or vertex.
const maxRows = 10_000_000

// describe returns a frame about a graph, or one that carries the first error.
func (g Graph) describe(build func(*network.Network) (dataframe.DataFrame, error)) dataframe.DataFrame {
	net, err := g.use()
	if err != nil {
		return frame.Fail(err)
	}
	result, err := build(net)
	if err != nil {
		return frame.Fail(err)
	}
	return result
}

// Summary returns one row with the columns graph, n, edges, min_degree,
// max_degree, directed, weighted, components, nu2, nu_max and notes.
//
// edges counts arcs in a directed graph, and is a float, as it can exceed 2⁶³.
// nu2, the spectral gap, and nu_max are the least and greatest real parts among
// the non-zero eigenvalues of I − P. They are NaN if the graph is disconnected, is past the limits of
// [Graph.SpectralMeasure], or is directed and has no symmetry and over 1,000 vertices. On so large an undirected
// graph they come from an iteration. Then notes says so if they have fewer than six digits, and they are NaN below two.
func (g Graph) Summary() dataframe.DataFrame {
	net, err := g.open() // the notes have a column, so they are not announced
	if err != nil {
		return frame.Fail(err)
	}
	least, most := degreeRange(net)
	nu2, nuMax, remarks := spectralRange(net)
	table := frame.NewTable("graph", "n", "edges", "min_degree", "max_degree", "directed", "weighted", "components", "nu2", "nu_max", "notes")
	table.Add(net.Spec(), net.N(), edgeCount(net), least, most, net.Directed(), net.Weighted(), net.Components(), nu2, nuMax, strings.Join(slices.Concat(net.Notes(), remarks), "; "))
	return table.Frame()
}

func degreeRange(net *network.Network) (least, most int) {
	if net.Degree() > 0 {
		return net.Degree(), net.Degree()
	}
	arcs, _ := net.Adjacency() // an irregular graph has its arcs from the start
	least = math.MaxInt
	for v := range arcs.N {
		least, most = min(least, arcs.OutDegree(v)), max(most, arcs.OutDegree(v))
	}
	return least, most
}

func spectralRange(net *network.Network) (nu2, nuMax float64, remarks []string) {
	if net.CheckConnected() != nil {
		return math.NaN(), math.NaN(), nil
	}
	if net.Symmetry().Ground == "" && net.N() > spectrum.QuickDense {
		return sparseRange(net)
	}
	measure, err := fastestMeasure(net)
	if err != nil {
		return math.NaN(), math.NaN(), nil
	}
	return measure[0].Re, measure[len(measure)-1].Re, nil
}

func sparseRange(net *network.Network) (nu2, nuMax float64, remarks []string) {
	arcs, err := net.Adjacency()
	if err != nil || !net.TwoWay() {
		return math.NaN(), math.NaN(), nil
	}
	nu2, nuMax, doubt, err := spectrum.Ends(stop.Context(), arcs)
	switch {
	case err != nil || !(doubt <= 0.01):
		return math.NaN(), math.NaN(), []string{fmt.Sprintf("nu2 is at most %.2g, and too hard to find more exactly", nu2+laplacian.Rounding)}
	case doubt > 1e-6:
		remarks = []string{fmt.Sprintf("nu2 and nu_max may be off by %.1g of their size", doubt)}
	}
	return nu2, nuMax, remarks
}

// Edges returns a row for each edge or arc, with the columns from, to and
// weight. Vertices are given by number. If they have names, from_name and
// to_name follow. The limit is 10 million rows.
func (g Graph) Edges() dataframe.DataFrame {
	return g.describe(func(net *network.Network) (dataframe.DataFrame, error) {
		edges, err := listEdges(net)
		if err != nil {
			return dataframe.DataFrame{}, err
		}
		from, to, weight := make([]int, len(edges)), make([]int, len(edges)), make([]float64, len(edges))
		for i, e := range edges {
			from[i], to[i], weight[i] = e.From, e.To, e.Weight
		}
		result := frame.New(frame.Ints("from", from), frame.Ints("to", to), frame.Floats("weight", weight))
		if names := net.Names(); names != nil {
			fromName, toName := make([]string, len(edges)), make([]string, len(edges))
			for i, e := range edges {
				fromName[i], toName[i] = names[e.From], names[e.To]
			}
			result = result.CBind(frame.New(frame.Strings("from_name", fromName), frame.Strings("to_name", toName)))
		}
		return result, nil
	})
}

func listEdges(net *network.Network) ([]network.Edge, error) {
	if count := edgeCount(net); count > maxRows {
		return nil, failf("%s has %.10g edges, and the limit for listing them is %d", net.Label(), count, maxRows).Err()
	}
	return net.Edges()
}
