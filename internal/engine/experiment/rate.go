package experiment

import (
	"math"
	"slices"

	"pushsum/internal/engine"
	"pushsum/internal/engine/settling"
	"pushsum/internal/model"
)

// A Result is a simulated rate. Its fields are those of sim.Result, which documents them.
type Result struct {
	Rate, CILow, CIHigh, Zeta              float64
	Settled                                bool
	Steps, Replicas, Seed, Columns, BurnIn int
}

// Estimate measures the rate of convergence.
func Estimate(m *model.Model, qTilde float64, settings Settings) (Result, error) {
	e, err := prepare(m, settings, rateDefaults)
	if err != nil {
		return Result{}, err
	}
	if err := checkShare(qTilde); err != nil {
		return Result{}, err
	}
	if err := e.build(); err != nil {
		return Result{}, err
	}
	return e.estimate(qTilde)
}

// measure makes one run of each replica.
func (e *experiment) measure(qTilde float64) (measurement, error) {
	defer e.showProgress(e.Replicas).Done()
	query := e.rateQuery()
	query.FinalError, query.Glimpses = true, settling.Checkpoints(e.Steps)
	answers, err := e.replicate(qTilde, 0, query)
	if err != nil {
		return measurement{}, err
	}
	m := measurement{Result: Result{Steps: e.Steps, Replicas: e.Replicas, Seed: e.Seed, Columns: e.Columns, BurnIn: e.BurnIn}}
	rate, halfWidth := rateInterval(e.rates(answers))
	m.Rate, m.CILow, m.CIHigh = rate, rate-halfWidth, rate+halfWidth
	for _, answer := range answers {
		m.Zeta += (answer.FinalError - math.Log(float64(e.Columns))/2) / float64(e.Steps) / float64(e.Replicas)
	}
	if m.Settled = math.IsInf(rate, -1); !m.Settled {
		m.lasting = e.bracket(qTilde, answers)
		m.Settled = m.lasting.Settles(rate)
	}
	return m, nil
}

func (e *experiment) rateQuery() engine.Query {
	return engine.Query{Columns: e.Columns, Steps: []int{e.BurnIn, e.Steps}}
}

// rates returns each replica's rate from its answer to the rate query.
func (e *experiment) rates(answers []engine.Answer) []float64 {
	rates := make([]float64, len(answers))
	for i, answer := range answers {
		if rates[i] = answer.Norms[1]; !math.IsInf(rates[i], -1) {
			rates[i] = (rates[i] - answer.Norms[0]) / float64(e.Steps-e.BurnIn)
		}
	}
	return rates
}

// rateInterval is interval for rates that may be −Inf. Steps that can bring exact
// consensus are sure to come in the end, so one such replica settles the matter.
func rateInterval(rates []float64) (mean, halfWidth float64) {
	if least := slices.Min(rates); math.IsInf(least, -1) {
		return least, 0
	}
	return interval(rates)
}
