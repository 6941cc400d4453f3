package settling

import (
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Marks say which of a frame's cells come from a run that has not settled.
type Marks struct {
	// Rows are the unsettled ones, in order, and Simulated counts all that have a rate.
	Rows       []int
	Simulated  int
	StepsToTry float64
	columns    []string
}

// Find returns the marks of a frame from the simulator or a study, however it was
// since stacked, cut or saved. A frame with no column of flags named settled has none.
func Find(df dataframe.DataFrame) Marks {
	names := df.Names()
	flags := slices.Index(names, "settled")
	if flags < 0 || df.Types()[flags] != series.Bool {
		return Marks{}
	}
	m := Marks{columns: []string{"rate", "ci_low", "ci_high", "zeta"}}
	bound := ""
	if slices.Contains(names, "sim_rate") {
		m.columns[0], bound = "sim_rate", "rate"
	}
	if !m.Cover(names...) {
		return Marks{}
	}
	if slices.Contains(names, "q_tilde_low") { // the best q̃ rests on such runs too
		m.columns = append(m.columns, "q_tilde", "q_tilde_low", "q_tilde_high")
	}
	var rows []Row
	for row := range df.Nrow() {
		number := func(name string) float64 {
			if index := slices.Index(names, name); index >= 0 {
				return df.Elem(row, index).Float()
			}
			return math.NaN()
		}
		rate := number(m.columns[0])
		if df.Elem(row, flags).IsNA() || math.IsNaN(rate) && slices.Contains(names, m.columns[0]) {
			continue // nothing was simulated
		}
		if m.Simulated++; number("settled") == 0 {
			m.Rows = append(m.Rows, row)
			rows = append(rows, Row{
				Vertices: number("n"), Steps: number("steps"), BurnIn: number("burn_in"), Replicas: number("replicas"),
				Rate: rate, CIHigh: number("ci_high"), Bound: number(bound),
			})
		}
	}
	m.StepsToTry = StepsForAll(rows)
	return m
}

// Cover reports whether any of these columns is in doubt in the unsettled rows.
func (m Marks) Cover(columns ...string) bool {
	return slices.ContainsFunc(columns, func(name string) bool { return slices.Contains(m.columns, name) })
}

// Has reports whether a cell is in doubt.
func (m Marks) Has(row int, column string) bool {
	_, found := slices.BinarySearch(m.Rows, row)
	return found && m.Cover(column)
}
