package tune

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Cost prices a step at Step + Message × the mean number of messages that the
// whole network sends in it, lost ones included. Neither is negative, and only
// their ratio affects the best choice. To pay once for a broadcast, give a family of
// protocols with [protocol.Protocol.WithRadio].
type Cost struct{ Step, Message float64 }

// Cheapest finds the q̃ and ρ with the most convergence per unit of cost. The
// family gives the protocol for each ρ, as protocol.Bernoulli and protocol.Mix
// do. There is one row for each cost, with the columns of [Frontier] without
// efficient, and
//
//	step_cost, message_cost  the cost
//	rate_per_cost            rate ÷ the cost of a step: the change of the log error for each unit spent
//	rho_at_boundary          whether ρ is the lowest or the highest that was tried
//
// The cost does not depend on q̃, so for each ρ the best q̃ is [Optimum]'s, which
// is proved global where convex is true. Nothing is proved about ρ. The search
// tunes every ρ of Frontier's default grid and refines the three highest peaks,
// so it could miss a peak that lies wholly between two of those values.
func Cheapest(g graphs.Graph, family func(rho float64) protocol.Protocol, costs ...Cost) dataframe.DataFrame {
	if len(costs) == 0 {
		return frame.Fail(errors.New("tune: no Cost was given; give one or more, such as tune.Cost{Step: 1, Message: 0.01}"))
	}
	for _, c := range costs {
		if !(c.Step >= 0 && c.Message >= 0 && c.Step+c.Message > 0) || math.IsInf(c.Step+c.Message, 0) {
			return frame.Fail(fmt.Errorf("tune: a step costs %v and a message %v; costs must be finite, not negative, and not both 0", c.Step, c.Message))
		}
	}
	grid, err := tuneEach(g, family, nil)
	if err != nil {
		return frame.Fail(err)
	}
	bar := progress.Start("Refining ρ", int64(len(costs)))
	defer bar.Done()
	table := frame.NewTable(slices.Concat(optionColumns, []string{"step_cost", "message_cost", "rate_per_cost", "rho_at_boundary"})...)
	var rows []option
	for _, c := range costs {
		best, err := c.cheapest(grid, func(rho float64) (option, error) { return tuneAt(g, family(rho), rho) })
		if err != nil {
			return frame.Fail(err)
		}
		atBoundary := best.rho == grid[0].rho || best.rho == grid[len(grid)-1].rho
		table.Add(append(best.cells(g), c.Step, c.Message, best.Rate/(c.Step+c.Message*best.messages), atBoundary)...)
		rows = append(rows, best)
		bar.Add(1)
	}
	return optionsFrame(table, rows)
}

// worth is the convergence for each unit of cost, up to a factor that keeps it in range.
func (c Cost) worth(o option) float64 {
	scale := max(c.Step, c.Message)
	return -o.Rate / (c.Step/scale + c.Message/scale*o.messages)
}

func (c Cost) cheapest(grid []option, at func(rho float64) (option, error)) (option, error) {
	const mostPeaks = 3
	beside := func(i int) (option, option) { return grid[max(0, i-1)], grid[min(len(grid)-1, i+1)] }
	var peaks []int
	for i, o := range grid {
		if left, right := beside(i); c.worth(o) >= max(c.worth(left), c.worth(right)) {
			peaks = append(peaks, i)
		}
	}
	slices.SortStableFunc(peaks, func(a, b int) int { return cmp.Compare(c.worth(grid[b]), c.worth(grid[a])) })
	best := grid[peaks[0]]
	for _, i := range peaks[:min(mostPeaks, len(peaks))] {
		left, right := beside(i)
		top, err := c.refine(left.rho, grid[i], right.rho, at)
		if err != nil {
			return option{}, err
		}
		// Rounding alone must not move the answer off an end of the range.
		if c.worth(top) > c.worth(best)*(1+tie) {
			best = top
		}
	}
	return best, nil
}

// refine narrows a bracket around its best point by golden sections, which
// need no smoothness: the tuned rate has a kink where the best q̃ reaches 1.
func (c Cost) refine(low float64, best option, high float64, at func(rho float64) (option, error)) (option, error) {
	narrow, justInside := 1e-5*(high-low), 1e-3
	if best.Method == solve.Estimated { // which cannot tell nearer values apart
		narrow, justInside = (high-low)/5, 0.3
	}
	if best.rho == low || best.rho == high {
		// One look just inside settles a peak at an end of the range.
		inside, err := at(best.rho + justInside*(low+high-2*best.rho))
		if err != nil || c.worth(inside) <= c.worth(best) {
			return best, err
		}
		best = inside
	}
	for high-low > narrow {
		far := high
		if best.rho-low > high-best.rho {
			far = low
		}
		next, err := at(best.rho + (2-math.Phi)*(far-best.rho))
		if err != nil {
			return option{}, err
		}
		if c.worth(next) > c.worth(best) {
			best, next = next, best
		}
		if next.rho < best.rho {
			low = next.rho
		} else {
			high = next.rho
		}
	}
	return best, nil
}
