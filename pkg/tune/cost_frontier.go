package tune

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Frontier returns the tuned rate against the number of messages, with one row
// for each ρ. The family gives the protocol for each ρ, as protocol.Bernoulli
// and protocol.Mix do. The columns are those of [Optimum] without evaluations, and
//
//	rho        the family's parameter
//	messages   the mean number that the whole network sends in a step, lost ones included;
//	           transmissions, for protocols with [protocol.Protocol.WithRadio]
//	efficient  whether no other row is faster with as few messages, or as fast with fewer
//
// With no ρ given, it takes 1, 2 and 5 times each power of ten from about
// 10⁻⁶/degree up, every twentieth from 0.05 to 1, and 0 if the family allows it.
// It leaves out 0 or 1 if part of the graph never hears from the rest there.
func Frontier(g graphs.Graph, family func(rho float64) protocol.Protocol, rho ...float64) dataframe.DataFrame {
	options, err := tuneEach(g, family, rho)
	if err != nil {
		return frame.Fail(err)
	}
	// The fastest option so far, in order of messages, is the only possible rival.
	rivals := slices.SortedFunc(slices.Values(options), func(a, b option) int {
		return cmp.Or(cmp.Compare(a.messages, b.messages), cmp.Compare(a.Rate, b.Rate))
	})
	efficient, fastest := map[float64]bool{}, rivals[0]
	for _, o := range rivals {
		if o.Rate < fastest.Rate {
			fastest = o
		}
		efficient[o.rho] = o.Rate == fastest.Rate && o.messages == fastest.messages
	}
	table := frame.NewTable(slices.Concat(optionColumns, []string{"efficient"})...)
	for _, o := range options {
		table.Add(append(o.cells(g), efficient[o.rho])...)
	}
	return optionsFrame(table, options)
}

func optionsFrame(table *frame.Table, rows []option) dataframe.DataFrame {
	results, ps := make([]Result, len(rows)), make([]protocol.Protocol, len(rows))
	for i, o := range rows {
		results[i], ps[i] = o.Result, o.protocol
	}
	return withOptional(table, results, ps...)
}

// An option is one ρ with its best q̃.
type option struct {
	Result
	protocol      protocol.Protocol
	rho, messages float64
}

var optionColumns = slices.Concat(tunedColumns, []string{"rho", "messages"})

func (o option) cells(g graphs.Graph) []any {
	return append(tunedCells(g, o.protocol, o.Result), o.rho, o.messages)
}

func tuneAt(g graphs.Graph, p protocol.Protocol, rho float64) (option, error) {
	m, err := open(g, p)
	if err != nil {
		return option{}, err
	}
	if !m.Scheme.CanSample() {
		return option{}, fmt.Errorf("tune: %s gives only moments, which do not say how many messages are sent; use a family such as protocol.Bernoulli", m.Scheme.Label())
	}
	// The search comes first, as it refuses a graph that is too large before any rule is played.
	best, err := searchModel(m)
	if err != nil {
		return option{}, err
	}
	messages, err := m.Messages(stop.Context())
	return option{exported(best), p, rho, messages}, err
}

// tuneEach tunes q̃ at each ρ, or at those of the default grid if there are none.
func tuneEach(g graphs.Graph, family func(float64) protocol.Protocol, rhos []float64) ([]option, error) {
	if family == nil {
		return nil, errors.New("tune: the family of protocols is nil; give one such as protocol.Bernoulli")
	}
	if err := g.Err(); err != nil {
		return nil, err
	}
	if len(rhos) == 0 {
		rhos = rhoGrid(meanDegree(g), family(0).Err() == nil)
		// At an end of its range, a family of rules may send nothing.
		rhos = slices.DeleteFunc(rhos, func(rho float64) bool {
			return (rho == 0 || rho == 1) && errors.Is(family(rho).Check(g), model.ErrUnheard)
		})
	}
	// The user's function is called from this goroutine only.
	protocols := make([]protocol.Protocol, len(rhos))
	for i, rho := range rhos {
		protocols[i] = family(rho)
		if err := protocols[i].Check(g); err != nil {
			return nil, err
		}
	}
	return searchAll("Tuning q̃ for each ρ", len(rhos), func(i int) (option, error) { return tuneAt(g, protocols[i], rhos[i]) })
}

// rhoGrid starts where a vertex sends about once in a million steps.
func rhoGrid(degree float64, withZero bool) (rhos []float64) {
	if withZero {
		rhos = append(rhos, 0)
	}
	for power := -6 - int(math.Ceil(math.Log10(max(1, degree)))); power <= -2; power++ {
		for _, lead := range []int{1, 2, 5} {
			rho, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", lead, power), 64) // so that its spec is short
			rhos = append(rhos, rho)
		}
	}
	for twentieths := 2.0; twentieths <= 20; twentieths++ {
		rhos = append(rhos, twentieths/20)
	}
	return rhos
}
