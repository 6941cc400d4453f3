package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/solve/secular"
	"pushsum/internal/study/store"
)

// failureText matches a package's name and words, as from reasons.
var failureText = regexp.MustCompile(`^[a-z]+:( [^\pZ\pC]+)+$`)

// Audit looks for signs that a table from ReadTable was rounded, or belongs to
// other settings or graphs. It serves the tables of release 0.1.0, which have no
// checksum. logged reports whether a log holds the same result as a row.
func (t Table) Audit(logged func(row int) bool) error {
	var bounds, simulations precision
	confirmed := make([]bool, len(t.Study.Graphs))
	for row, r := range t.Results {
		graph := t.Study.point(row).graph
		whole := !math.IsNaN(r.Gap) && (t.Study.Plan.Simulate == nil || r.Steps != 0)
		if whole && r.Failure != "" || !whole && !failureText.MatchString(r.Failure) {
			return fmt.Errorf("the error of row %d is not one that pushsum gives for such a row", row+1)
		}
		if !math.IsNaN(r.Gap) {
			if r.Rate != secular.Rate(r.Xi1, r.Gap) || !(math.Abs(r.Xi1+r.Gap-1) <= 1e-12) {
				return fmt.Errorf("xi1, gap and rate of row %d do not fit each other, so digits were lost or changed", row+1)
			}
			bounds.add(r.Xi1, r.Gap, r.Rate)
			confirmed[graph] = confirmed[graph] || logged(row)
		}
		if r.Steps != 0 {
			if !t.Study.simulates(graph, r) {
				return fmt.Errorf("row %d was simulated with other settings than the plan's", row+1)
			}
			simulations.add(r.SimRate, r.CILow, r.CIHigh, r.Zeta)
		}
	}
	if bounds.rounded() || simulations.rounded() {
		return errors.New("its numbers have at most 15 digits, as after a spreadsheet has saved it")
	}
	if t.Study.Plan.Simulate != nil {
		return nil // each row's seed comes from its graph's fingerprint
	}
	for row, r := range t.Results {
		graph := t.Study.point(row).graph
		if about := t.Study.Graphs[graph]; about.Fingerprint != "" && !confirmed[graph] && !IsPending(r) && !logged(row) {
			return fmt.Errorf("nothing shows which edges %s had when it was written", about.Spec)
		}
	}
	return nil
}

// simulates reports whether release 0.1.0 ran the plan with a row's settings.
// These are its defaults, whatever the simulator's are now.
func (s *Study) simulates(graph int, r store.Result) bool {
	asked := s.Plan.Simulate
	return r.Steps == cmp.Or(asked.Steps, 20_000) && r.Replicas == cmp.Or(asked.Replicas, 8) &&
		r.Columns == cmp.Or(asked.Columns, min(32, int(math.Sqrt(float64(s.Graphs[graph].N))))) &&
		r.BurnIn == cmp.Or(asked.BurnIn, r.Steps/2)
}

// A precision watches computed numbers. Nine in ten of them need over 15 digits,
// and spreadsheets and R save no more than that.
type precision struct{ seen, full bool }

func (p *precision) add(numbers ...float64) {
	p.full = p.full || slices.ContainsFunc(numbers, func(x float64) bool {
		if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return false
		}
		p.seen = true
		mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
		return len(mantissa)-len(".") > 15
	})
}

func (p precision) rounded() bool { return p.seen && !p.full }
