package protocol

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
	"pushsum/internal/base/stop"
	"pushsum/internal/model/law"
	"pushsum/internal/model/sample"
	"pushsum/internal/numeric/simd"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
)

const maxSampledSteps = 1_000_000_000

// SampledMoments estimates the moments from 2 to 10⁹ random steps, and sets them
// beside the formulas. It has a row each for u, alpha, beta and r2, and the
// columns graph, protocol, n, moment, formula, sampled, std_error, steps and seed.
//
// Where the vertices differ, u is their mean, and the other moments are means
// weighted by what each vertex sends. A moment of which the steps show nothing,
// as when no message was sent, is NaN.
func (p Protocol) SampledMoments(g graphs.Graph, steps, seed int) dataframe.DataFrame {
	opened, err := p.on(g)
	if err != nil {
		return frame.Fail(err)
	}
	ctx, net, s := stop.Context(), opened.Network, opened.Scheme
	if steps < 2 || steps > maxSampledSteps {
		return frame.Fail(fmt.Errorf("protocol: moments were asked for from %d steps; they need from 2 to %d", steps, maxSampledSteps))
	}
	sampler, err := opened.Sampler(ctx)
	if err != nil {
		return frame.Fail(err)
	}
	l, err := opened.Law(ctx)
	if err != nil {
		return frame.Fail(err)
	}
	n, spread := float64(net.N()), law.Spreads(l.Arcs)

	var expected stepSums
	for v, m := range l.ByVertex() {
		expected.sent += m.U
		expected.senderPairs += m.U * m.Alpha * (n - 1)
		expected.recipientPairs += m.U * m.Beta * spread[v]
		expected.spread += m.U * spread[v]
		expected.squares += m.U * m.R2
	}

	var estimates [4]ratioEstimate
	bar := progress.Start("sampling moments", int64(steps))
	defer bar.Done()
	stream, summer := sampler.Stream(seed, 0), stepSummer{spread: spread, repeats: sampler.Repeats()}
	for range steps {
		for i, r := range summer.sum(stream.Next()).ratios(n) {
			estimates[i].add(r[0], r[1])
		}
		bar.Add(1)
	}
	if err := stream.Err(); err != nil {
		return frame.Fail(err)
	}

	table := frame.NewTable("graph", "protocol", "n", "moment", "formula", "sampled", "std_error", "steps", "seed")
	for i, name := range []string{"u", "alpha", "beta", "r2"} {
		sampled, stdError := estimates[i].result()
		r := expected.ratios(n)[i]
		table.Add(net.Spec(), s.Spec(), net.N(), name, r[0]/r[1], sampled, stdError, steps, seed)
	}
	return table.Frame()
}

// stepSums are sums over one step at q̃ = 1, in which vertex i sends S_i = Σ_j c_ji.
type stepSums struct {
	sent           float64 // Σ S_i
	senderPairs    float64 // Σ S_i·S_k over i ≠ k
	recipientPairs float64 // Σ c_ji·c_li over j ≠ l
	spread         float64 // Σ S_i·p_ji·p_li over j ≠ l
	squares        float64 // Σ c_ji²
}

type stepSummer struct {
	spread   []float64
	repeats  bool // a vertex may withdraw more than once
	deposits []simd.Deposit
}

func (s *stepSummer) sum(batch *sample.Batch) (sums stepSums) {
	for _, w := range batch.Withdrawals {
		sums.senderPairs += 2 * sums.sent * w.Given
		sums.sent += w.Given
		sums.spread += w.Given * s.spread[w.Row]
		if s.repeats {
			sums.recipientPairs += w.Given * w.Given
		} else {
			sums.recipientPairs += w.Given * (w.Given - w.Part)
			sums.squares += w.Given * w.Part
		}
	}
	if s.repeats {
		sums.squares = s.squares(batch)
		sums.recipientPairs = max(0, sums.recipientPairs-sums.squares)
	}
	return sums
}

// squares adds up the messages on each arc before it squares them.
func (s *stepSummer) squares(batch *sample.Batch) (sum float64) {
	order := func(a, b simd.Deposit) int {
		return cmp.Or(cmp.Compare(batch.Withdrawals[a.From].Row, batch.Withdrawals[b.From].Row), cmp.Compare(a.Row, b.Row))
	}
	s.deposits = append(s.deposits[:0], batch.Deposits...)
	slices.SortFunc(s.deposits, order)
	carried := 0.0
	for i, d := range s.deposits {
		if carried += batch.Withdrawals[d.From].Part; i+1 == len(s.deposits) || order(d, s.deposits[i+1]) != 0 {
			sum, carried = sum+carried*carried, 0
		}
	}
	return sum
}

// ratios returns u, α, β and r², each as two sums whose means have that ratio.
func (s stepSums) ratios(n float64) [4][2]float64 {
	return [4][2]float64{{s.sent, n}, {s.senderPairs, (n - 1) * s.sent}, {s.recipientPairs, s.spread}, {s.squares, s.sent}}
}

// A ratioEstimate follows E a / E b by Welford's updates.
type ratioEstimate struct{ count, meanA, meanB, aa, ab, bb float64 }

func (r *ratioEstimate) add(a, b float64) {
	r.count++
	da, db := a-r.meanA, b-r.meanB
	r.meanA += da / r.count
	r.meanB += db / r.count
	r.aa += da * (a - r.meanA)
	r.ab += da * (b - r.meanB)
	r.bb += db * (b - r.meanB)
}

// result returns the ratio, and its standard error by the delta method.
func (r *ratioEstimate) result() (ratio, stdError float64) {
	ratio = r.meanA / r.meanB
	residual := max(0, r.aa-2*ratio*r.ab+ratio*ratio*r.bb)
	return ratio, math.Sqrt(residual/(r.count*(r.count-1))) / r.meanB
}
