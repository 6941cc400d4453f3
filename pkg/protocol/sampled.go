package protocol

import (
	"context"
	"fmt"
	"math"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
	"pushsum/internal/model"
	"pushsum/internal/model/sample"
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
	net, s, err := p.on(g)
	if err != nil {
		return frame.Fail(err)
	}
	if steps < 2 || steps > maxSampledSteps {
		return frame.Fail(fmt.Errorf("protocol: moments were asked for from %d steps; they need from 2 to %d", steps, maxSampledSteps))
	}
	sampler, err := (&model.Model{Network: net, Scheme: s}).Sampler(context.Background())
	if err != nil {
		return frame.Fail(err)
	}
	moments, err := s.VertexMoments(net)
	if err != nil {
		return frame.Fail(err)
	}
	arcs, _ := net.Adjacency() // the sampler has built them
	n, spread := float64(net.N()), model.Spreads(arcs)

	var expected stepSums
	for v, m := range moments {
		expected.sent += m.U
		expected.senderPairs += m.U * m.Alpha * (n - 1)
		expected.recipientPairs += m.U * m.Beta * spread[v]
		expected.spread += m.U * spread[v]
		expected.squares += m.U * m.R2
	}

	var estimates [4]ratioEstimate
	bar := progress.Start("sampling moments", int64(steps))
	defer bar.Done()
	stream := sampler.Stream(seed, 0)
	for range steps {
		for i, r := range sumStep(stream.Next(), spread).ratios(n) {
			estimates[i].add(r[0], r[1])
		}
		bar.Add(1)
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

func sumStep(batch *sample.Batch, spread []float64) (sums stepSums) {
	for _, w := range batch.Withdrawals {
		sums.senderPairs += 2 * sums.sent * w.Given
		sums.sent += w.Given
		sums.recipientPairs += w.Given * (w.Given - w.Part)
		sums.spread += w.Given * spread[w.Row]
		sums.squares += w.Given * w.Part
	}
	return sums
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
