package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/engine/settling"
	"pushsum/internal/output/chart"
	"pushsum/internal/output/column"
)

// A builder turns layers into a chart's series and legend.
type builder struct {
	chart.Chart
	groupColours   map[string]int
	crowdColours   map[string]int
	taken          map[int]string // the group that has each colour on this chart
	firstFree      int
	unnamed        int      // series for which no colour was left
	ends           []string // remarks for the legend
	stepsToTry     float64  // enough for all the flags
	lines, scatter int      // how many columns have been drawn each way
	onlyColumn     bool     // the axis label names the one column, so the legend need not
	numbersOn      map[*chart.Axis]bool
}

// A group is the rows of one series.
type group struct {
	name string
	rows []int
}

// positions returns a column as numbers along an axis. Text becomes the axis's categories.
func (b *builder) positions(axis *chart.Axis, df dataframe.DataFrame, name string) ([]float64, error) {
	s, err := column.Get(df, name)
	if err != nil {
		return nil, err
	}
	isText := s.Type() == series.String
	if isText && b.numbersOn[axis] || !isText && axis.Categories != nil {
		return nil, fmt.Errorf("figure: column %q would mix text and numbers on one axis, which takes only one kind", name)
	}
	if !isText {
		b.numbersOn[axis] = true
		return s.Float(), nil
	}
	known := map[string]int{}
	for i, category := range axis.Categories {
		known[category] = i
	}
	values := make([]float64, s.Len())
	for row, text := range s.Records() {
		if _, seen := known[text]; !seen {
			known[text], axis.Categories = len(axis.Categories), append(axis.Categories, text)
		}
		values[row] = float64(known[text])
	}
	return values, nil
}

func (b *builder) addLayer(l layer) error {
	xs, err := b.positions(&b.X, l.df, l.x)
	if err != nil {
		return err
	}
	groups, by, err := l.groups(xs)
	if err != nil {
		return err
	}
	var low, high []float64
	if l.low != "" || l.high != "" {
		var lowErr, highErr error
		low, lowErr = column.Floats(l.df, l.low)
		high, highErr = column.Floats(l.df, l.high)
		if err := cmp.Or(lowErr, highErr); err != nil {
			return err
		}
	}
	unsettled := settling.Find(l.df)
	b.noteEnds(l.df, groups, l.x, l.ys...)
	for i, y := range l.ys {
		ys, err := b.positions(&b.Y, l.df, y)
		if err != nil {
			return err
		}
		b.flagUnsettled(unsettled, xs, ys, l.x, y)
		look, name := b.nextLook(l, i, by != nil), l.name(y)
		crowded := len(groups) > chart.Colours
		for _, g := range groups {
			s := chart.Series{X: pick(xs, g.rows), Y: pick(ys, g.rows), Low: pick(low, g.rows), High: pick(high, g.rows), Look: look}
			switch line := b.lineUnder(s); {
			case crowded:
				s.Look = b.crowdColour(look, g.name)
			case line >= 0 && by == nil && l.label == "" && b.onlyColumn:
				s.Look.Colour = b.Series[line].Look.Colour
			default:
				s.Look = b.ownColour(look, g.name)
			}
			b.Series = append(b.Series, s)
			if by == nil {
				look = s.Look
			} else if !s.Look.Faint {
				b.addEntry(chart.Entry{Label: g.name, Look: s.Look, Band: low != nil})
			}
		}
		if by != nil {
			look.Colour = chart.Grey
		}
		switch {
		case crowded:
			look.Faint = true
			b.addEntry(chart.Entry{Label: fmt.Sprintf("%s, for each %s (%d)", name, strings.Join(by, " and "), len(groups)), Look: look})
		case !look.Faint && (l.label != "" || !b.onlyColumn):
			b.addEntry(chart.Entry{Label: name, Look: look, Band: low != nil})
		}
	}
	return nil
}

// lineUnder returns the series just before s if s marks its very points, else −1.
func (b *builder) lineUnder(s chart.Series) int {
	last := len(b.Series) - 1
	if last < 0 || !s.Look.Points || !b.Series[last].Look.Line || !slices.Equal(b.Series[last].X, s.X) || !slices.Equal(b.Series[last].Y, s.Y) {
		return -1
	}
	return last
}

// name returns the legend's text for one of the layer's columns.
func (l layer) name(y string) string {
	own := shortLabel(y)
	if y == "rate" {
		own = rateLabel(l.df)
	}
	switch {
	case l.label == "":
		return own
	case len(l.ys) > 1:
		return l.label + ", " + own
	}
	return l.label
}

// groups splits the rows, each group in order of x, and returns the columns that split them.
func (l layer) groups(xs []float64) (groups []group, by []string, err error) {
	by = l.by
	if !l.grouped {
		by = l.naturalGroups(xs)
	}
	if len(by) == 0 {
		by = nil
	}
	// Rows are told apart by every digit, though the legend shows only six.
	keys, names := make([]string, len(xs)), make([]string, len(xs))
	for i, name := range by {
		s, err := column.Get(l.df, name)
		if err != nil {
			return nil, nil, err
		}
		prefix := ""
		if s.Type() != series.String {
			prefix = shortLabel(name) + " = "
		}
		if i > 0 {
			prefix = ", " + prefix
		}
		for row := range xs {
			keys[row] += column.Text(s.Elem(row), column.AllDigits) + "\x00"
			names[row] += prefix + column.Text(s.Elem(row), 6)
		}
	}
	index := map[string]int{}
	for row, key := range keys {
		if _, known := index[key]; !known {
			index[key], groups = len(groups), append(groups, group{name: names[row]})
		}
		groups[index[key]].rows = append(groups[index[key]].rows, row)
	}
	for _, g := range groups {
		slices.SortStableFunc(g.rows, func(a, b int) int { return cmp.Compare(xs[a], xs[b]) })
	}
	return groups, by, nil
}

// naturalGroups returns the toolkit's columns that explain why values of x repeat.
func (l layer) naturalGroups(xs []float64) (by []string) {
	if len(slices.Compact(slices.Sorted(slices.Values(xs)))) == len(xs) {
		return nil
	}
	for _, name := range []string{"graph", "protocol", "vertex"} {
		if has(l.df, name) && name != l.x && !slices.Contains(l.ys, name) && splitsTies(l.df.Col(name).Records(), xs) {
			by = append(by, name)
		}
	}
	// An estimate beside the exact gap, say. Elsewhere the graph names the method too.
	if by == nil && has(l.df, "method") && splitsTies(l.df.Col("method").Records(), xs) {
		return []string{"method"}
	}
	return by
}

// splitsTies reports whether two rows with one x have different texts.
func splitsTies(texts []string, xs []float64) bool {
	first := map[float64]string{}
	for row, x := range xs {
		if text, seen := first[x]; seen && text != texts[row] {
			return true
		}
		first[x] = texts[row]
	}
	return false
}

func pick(values []float64, rows []int) []float64 {
	if values == nil {
		return nil
	}
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}
