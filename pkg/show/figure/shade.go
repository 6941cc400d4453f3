package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/printable"
	"pushsum/internal/output/chart"
	"pushsum/internal/output/column"
)

// Shade colours each vertex v of a drawn graph by values[v], with a colour bar.
func (f Figure) Shade(values []float64) Figure {
	if f = f.perVertex("Shade", values); f.err == nil {
		f.network.Shades = slices.Clone(values)
	}
	return f
}

// ShadeBy colours the vertices and edges of a drawn graph by a column of a frame, on one colour bar.
// A row whose column vertex has a name, as in sim.VertexTimes, is that vertex's. In any other, the
// columns from and to have the numbers of an edge's ends, as in Graph.Edges. The rows' order does not matter.
//
// A vertex with no row, or no finite value, is grey. Once edges are shaded, the colours run from grey-blue to dark
// red, and edges far above the median have a halo. An edge with no value is then dashed, and such a vertex is white.
func (f Figure) ShadeBy(df dataframe.DataFrame, name string) Figure {
	if f.network == nil {
		return f.failf("ShadeBy applies to the vertices and edges of a graph, so it must follow Graph")
	}
	s, subjectErr := newShading(f.network, df)
	values, valueErr := column.Floats(df, name)
	if f = f.fail(cmp.Or(df.Err, valueErr)); f.err != nil {
		return f
	}
	if subjectErr != nil {
		return f.failf("ShadeBy %v", subjectErr)
	}
	for row, value := range values {
		if err := s.add(row, value); err != nil {
			return f.failf("ShadeBy %v", err)
		}
	}
	f.colour.Label = cmp.Or(f.colour.Label, valueLabel(df, name))
	f.network = new(*f.network)
	if len(s.ofLink) > 0 {
		f.network.LinkShades = spread(s.ofLink, len(f.network.Links))
	}
	if len(s.ofVertex) > 0 || len(s.ofLink) == 0 {
		f.network.Shades = spread(s.ofVertex, len(f.network.Names))
	}
	return f
}

// A shading sorts a frame's values by the vertex or the link that each row names.
type shading struct {
	directed bool
	vertices map[string]int
	links    map[[2]float64]int

	vertex   []string // the frame's columns, or nil
	from, to []float64

	ofVertex, ofLink map[int]float64
}

func newShading(net *chart.Network, df dataframe.DataFrame) (*shading, error) {
	s := &shading{
		directed: net.Directed, vertices: map[string]int{}, links: map[[2]float64]int{},
		ofVertex: map[int]float64{}, ofLink: map[int]float64{},
	}
	for v, name := range net.Names {
		s.vertices[name] = v
	}
	for i, link := range net.Links {
		s.links[[2]float64{float64(link.From), float64(link.To)}] = i
	}
	if vertices, err := column.Get(df, "vertex"); err == nil {
		s.vertex = make([]string, vertices.Len())
		for row := range s.vertex {
			s.vertex[row] = column.Text(vertices.Elem(row), column.AllDigits)
		}
	}
	from, fromErr := column.Floats(df, "from")
	to, toErr := column.Floats(df, "to")
	if fromErr == nil && toErr == nil {
		s.from, s.to = from, to
	} else if s.vertex == nil {
		return nil, fmt.Errorf(`needs a column "vertex", or the columns "from" and "to" with the numbers of each edge's ends; the frame has %s`,
			printable.Shorten(fmt.Sprint(df.Names())))
	}
	return s, nil
}

func (s *shading) add(row int, value float64) error {
	if s.vertex == nil {
		return s.addLink(row, value)
	}
	name := s.vertex[row]
	v, known := s.vertices[name]
	switch _, seen := s.ofVertex[v]; {
	case !known && s.from != nil && (name == "" || name == "NaN"): // gota spells a missing cell NaN
		return s.addLink(row, value)
	case !known:
		return fmt.Errorf("got a row for the vertex %q, which the graph does not have", printable.Shorten(name))
	case seen:
		return fmt.Errorf("got several rows for the vertex %q, but takes one for each", printable.Shorten(name))
	}
	s.ofVertex[v] = value
	return nil
}

func (s *shading) addLink(row int, value float64) error {
	from, to := s.from[row], s.to[row]
	link, known := s.links[[2]float64{from, to}]
	if !known && !s.directed {
		link, known = s.links[[2]float64{to, from}]
	}
	switch _, seen := s.ofLink[link]; {
	case math.IsNaN(from + to):
		return fmt.Errorf("got a row that names neither a vertex nor both ends of an edge: row %d, counted from 0", row)
	case !known:
		return fmt.Errorf("got a row for the edge from %v to %v, which the graph does not have; from and to are vertex numbers, as in Edges", from, to)
	case seen:
		return fmt.Errorf("got several rows for the edge from %v to %v, but takes one for each", from, to)
	}
	s.ofLink[link] = value
	return nil
}

// spread lists values by their places, with NaN where there is none.
func spread(values map[int]float64, length int) []float64 {
	list := slices.Repeat([]float64{math.NaN()}, length)
	for place, value := range values {
		list[place] = value
	}
	return list
}
