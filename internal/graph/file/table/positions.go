package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// Positions has a row for each point. Points within the radio range are joined.
var Positions = build.Format{
	Name: "positions", Title: "a list of positions", Takes: build.TakesHeader | build.TakesSeparator | build.TakesRange,
	Fit: fitPositions, Read: readPositions,
}

func fitPositions(source build.Source) build.Fit {
	o := source.Options
	t, err := openSheet(source.Text, &build.Builder{Options: o})
	headed, objection, points := false, "", false
	if err == nil {
		headed = t.headsCoordinates(o)
		if headed || usualWidth(t.body) <= 4 && mostly(t.body, func(r scan.Row) bool { return holdsEntries(r, 1) }) {
			objection, points = t.objection(o)
		}
	}
	switch {
	case headed:
		fit := build.Fit{Level: build.Sure, Evidence: "its header names coordinates"}
		if p := t.pairUp(0, 1); slices.Index(headedAxes(t.header.Cells), 0) == 0 && !p.fractional() && p.loops == 0 && objection == "" {
			fit.Level = build.Good // x and y may be the ends of edges
		}
		return fit
	case o.Range != "" || o.Coordinates != "":
		return build.Fit{Level: build.Good}
	case points:
		return build.Fit{Level: build.Fair}
	}
	return build.Fit{}
}

func readPositions(source build.Source) (*build.Graphs, error) {
	b := &build.Builder{Options: source.Options}
	if b.Options.Range != "" && !b.Options.Header && startsWithPoint(source) {
		b.Options.NoHeader = true
	}
	t, err := openSheet(source.Text, b)
	if err != nil {
		return nil, err
	}
	if !b.Options.Header && t.hasNumberInPlace(t.header) {
		return nil, build.Ask(scan.ErrorAt(t.header.Line, "%s is either a header or a point with a bad coordinate", scan.Quote(t.header.Text)), build.Offer("take it for a header", "header"))
	}
	a, err := t.findAxes(b)
	if err != nil {
		return nil, err
	}
	points, err := t.readPoints(b, a)
	if err != nil {
		return nil, err
	}
	var space space = plane{}
	if a.geographic {
		space = globe{}
	}
	b.Positions = space.flatten(points)
	space.embed(points)
	b.Space = points
	reach, err := findReach(space, points, b.Options.Range)
	if err != nil {
		return nil, err
	}
	edges, err := network.WithinRange(points, reach, build.MaxEdges)
	if err != nil {
		return nil, err
	}
	for _, e := range edges {
		if err := b.Add(e.From, e.To, build.NoWeight, false, 0); err != nil {
			return nil, err
		}
	}
	return b.Graphs(t.body[0].Line)
}

// startsWithPoint reports whether the first row is numbers, which an edge list's rules might take for counts.
func startsWithPoint(source build.Source) bool {
	separator, text := findSeparator(source.Text, source.Options)
	rows := firstRows(scan.SplitRows(text, separator), 2)
	return len(rows) == 2 && len(rows[0].Cells) == len(rows[1].Cells) && len(rows[0].Cells) > 1 && rows[0].Cell(0) != "" && always(rows[0].Cells[1:], scan.IsNumeric)
}

func (t *sheet) readPoints(b *build.Builder, a axes) (points [][3]float64, err error) {
	_, width, _ := t.measure(b.Options)
	names := vertexReader{Builder: b, separator: t.separator}
	for r := range t.records {
		point, err := a.read(r)
		switch {
		case r.Err != nil:
			err = r.Err
		case len(r.Cells) > width || t.separator == scan.Blanks && len(r.Cells) < width:
			err = errWidth(r, width)
		case len(points) == build.MaxVertices:
			err = build.ErrTooManyVertices
		case len(points) > 1 && totalLabel.Matches(r.Cell(a.name)):
			err = fmt.Errorf("%s is a sum and no point, so its row must be removed", scan.Quote(r.Cell(a.name)))
		case err == nil && a.name >= 0:
			var v int
			if v, err = names.read(r.Cell(a.name), r); err == nil && v != len(points) {
				err = fmt.Errorf("the point %s is also on line %d", scan.Quote(r.Cell(a.name)), names.lines[v])
			}
		}
		if err != nil {
			return nil, scan.At(r.Line, err)
		}
		points = append(points, point)
	}
	if c := t.counts; c.alone && c.vertices != int64(len(points)) {
		return nil, build.Ask(scan.ErrorAt(c.row.Line, "%s does not count the %d points below", scan.Quote(c.row.Text), len(points)), skipCounts())
	}
	b.N = len(points)
	return points, nil
}

func (a axes) read(r scan.Row) (point [3]float64, err error) {
	for i, column := range a.columns {
		var ok bool
		if point[i], ok = scan.ParseDecimal(r.Cell(column)); !ok {
			return point, fmt.Errorf("the coordinate %s is not a finite number without digit grouping", scan.Quote(r.Cell(column)))
		}
	}
	if a.geographic && (math.Abs(point[0]) > 360 || math.Abs(point[1]) > 90) {
		return point, fmt.Errorf("longitude %v and latitude %v are not degrees", point[0], point[1])
	}
	return point, nil
}

// findReach returns the range as a straight distance, or asks for it.
func findReach(space space, points [][3]float64, option string) (float64, error) {
	if option != "" {
		return space.reach(option)
	}
	ask := errors.New("the rows are positions, so the edges depend on a radio range")
	if least := leastReach(points); least > 0 && !math.IsInf(least, 0) {
		return 0, build.Ask(ask, build.Offer("join the points at most that far apart, which is the least range that connects them", "range:"+space.spell(least)))
	}
	return 0, build.Ask(ask, build.Choice{Options: []string{"range:" + space.spell(math.NaN())}, Purpose: "join the points at most R apart", Untried: true})
}

// leastReach returns the longest edge of the shortest spanning tree, by Prim's
// method, or 0 if the points are too many to compare in pairs.
func leastReach(points [][3]float64) (longest float64) {
	const mostPoints = 10_000
	if len(points) > mostPoints {
		return 0
	}
	left := slices.Clone(points[1:])
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(left))
	for joined := points[0]; len(left) > 0; {
		nearest := 0
		for i, p := range left {
			x, y, z := p[0]-joined[0], p[1]-joined[1], p[2]-joined[2]
			if gaps[i] = min(gaps[i], x*x+y*y+z*z); gaps[i] < gaps[nearest] {
				nearest = i
			}
		}
		last := len(left) - 1
		joined, longest = left[nearest], max(longest, gaps[nearest])
		left[nearest], gaps[nearest] = left[last], gaps[last]
		left, gaps = left[:last], gaps[:last]
	}
	return math.Sqrt(longest)
}
