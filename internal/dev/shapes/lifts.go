// Package shapes makes irregular graphs on which the estimate is tested and timed.
package shapes

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
)

// A Lift is a row of lifts.csv: a large irregular graph whose exact gap is known from its hidden symmetry.
type Lift struct {
	N           int
	Cells, Base string
	Protocol    string
	QTilde, Gap float64
}

// ReadLifts reads that table.
func ReadLifts(path string) ([]Lift, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) < 2 {
		return nil, fmt.Errorf("%s has %d lines: %w", path, len(records), err)
	}
	var lifts []Lift
	for _, r := range records[1:] {
		l := Lift{Cells: r[1], Base: r[2], Protocol: r[3]}
		if _, err := fmt.Sscan(r[0]+" "+r[4]+" "+r[5], &l.N, &l.QTilde, &l.Gap); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		lifts = append(lifts, l)
	}
	return lifts, nil
}

// Edges returns the edges, with the vertices shuffled. The cells form a product of
// cycles, and the base edge a-b@t joins a in each cell c to b in the cell c + t.
func (l Lift) Edges() (edges []network.Edge) {
	sides, cells := numbers(l.Cells), 1
	for _, side := range sides {
		cells *= side
	}
	shuffled := rand.New(rand.NewPCG(uint64(l.N), 0)).Perm(l.N)
	for field := range strings.FieldsSeq(l.Base) {
		base := numbers(field)
		for cell := range cells {
			other, stride := 0, 1
			for axis, side := range sides {
				other += (cell/stride + base[2+axis]) % side * stride
				stride *= side
			}
			edges = append(edges, network.Edge{From: shuffled[base[0]*cells+cell], To: shuffled[base[1]*cells+other]})
		}
	}
	return edges
}

// Graph returns the graph of those edges.
func (l Lift) Graph() graphs.Graph { return graphOf(fmt.Sprint("lift-", l.N), l.N, l.Edges()) }

func graphOf(name string, n int, edges []network.Edge) graphs.Graph {
	return graphs.Graph(network.Wrap(network.FromEdges(network.EdgeList{Spec: name, N: n, Edges: edges})))
}

func numbers(text string) (all []int) {
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		number, _ := strconv.Atoi(field) // it is all digits
		all = append(all, number)
	}
	return all
}
