package table

import (
	"cmp"
	"fmt"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

var konectBanner = &scan.Pattern{Source: `^(sym|asym|bip)\s+(unweighted|positive|posweighted|signed|multisigned|weighted|multiweighted|dynamic|multiposweighted)\b`}

// konect is the first comment of a file from the KONECT collection, whose
// rows are two ends, a weight or multiplicity, and a time.
type konect struct{ sides, kind string }

// addsUp reports whether a repeated edge is one more of it.
func (k konect) addsUp() bool { return k.kind == "positive" || k.kind == "multiposweighted" }

// An event adds an edge to a dynamic network, or removes it.
type event struct {
	from, to, line int32
	adds           bool
	time           float64
}

// A history is the events of a dynamic network.
type history []event

func (h *history) read(r scan.Row, from, to int) error {
	sign, ok := scan.ParseNumber(cmp.Or(r.Cell(2), "1"))
	if !ok || sign != 1 && sign != -1 {
		return fmt.Errorf("in a dynamic network, +1 adds an edge and -1 removes it, but here is %s", scan.Quote(r.Cell(2)))
	}
	time, ok := scan.ParseNumber(cmp.Or(r.Cell(3), "0"))
	if !ok {
		return fmt.Errorf("the time %s is not a number", scan.Quote(r.Cell(3)))
	}
	if len(*h) == build.MaxEdges {
		return build.ErrTooManyEdges
	}
	*h = append(*h, event{int32(from), int32(to), int32(r.Line), sign > 0, time})
	return nil
}

// replay adds the edges that are there after the last event.
func (h history) replay(b *build.Builder, symmetric, directed bool) error {
	pair := func(e event) int64 {
		if symmetric && e.from > e.to {
			return int64(e.to)<<32 | int64(e.from)
		}
		return int64(e.from)<<32 | int64(e.to)
	}
	slices.SortFunc(h, func(x, y event) int {
		return cmp.Or(cmp.Compare(pair(x), pair(y)), cmp.Compare(x.time, y.time), cmp.Compare(x.line, y.line))
	})
	removed := 0
	for i, e := range h {
		switch {
		case i+1 < len(h) && pair(h[i+1]) == pair(e):
		case !e.adds:
			removed++
		default:
			if err := b.Add(int(e.from), int(e.to), build.NoWeight, directed, int(e.line)); err != nil {
				return err
			}
		}
	}
	b.Notef("read the dynamic network as it is after its last event, without the %s removed by then", printable.Count(removed, "edge"))
	return nil
}
