package sparse

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/numeric/simd"
)

// drawFlow draws a one-way ring with chords, in which each vertex's weights add up to at most 1.
func drawFlow(t *rapid.T) (n int, flow *simd.Sparse) {
	n, flow = rapid.IntRange(2, 70).Draw(t, "n"), &simd.Sparse{Start: []int32{0}}
	for v := range n {
		jumps := append(rapid.SliceOfN(rapid.IntRange(1, n-1), 0, 3).Draw(t, "chords"), 1)
		slices.Sort(jumps)
		for _, jump := range slices.Compact(jumps) {
			flow.Index = append(flow.Index, int32((v+jump)%n))
			flow.Value = append(flow.Value, rapid.Float64Range(0.01, 0.25).Draw(t, "weight"))
		}
		flow.Start = append(flow.Start, int32(len(flow.Index)))
	}
	return n, flow
}

func factor(flow *simd.Sparse, shift, slope float64) *LU {
	pattern, _ := NewPattern(context.Background(), flow.Start, flow.Index)
	lu, _ := pattern.Factor(context.Background(), flow, shift, slope)
	return lu
}

func TestLUSolves(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n, flow := drawFlow(t)
		shift, slope := 3.0, rapid.SampledFrom([]float64{-1, 0.5, 1e3}).Draw(t, "slope")
		want, got := make([]float64, n*simd.PanelWidth), make([]float64, n*simd.PanelWidth)
		for at := range want {
			want[at] = math.Sin(float64(at))
		}
		simd.Differences(got, want, flow, 0)
		simd.Mix(got, slope, got, shift, want)
		factor(flow, shift, slope).Solve(got)
		for at := range want {
			testkit.Near(t, "the solution", got[at], want[at], 1e-11)
		}
	})
}

func TestLeftNullVectorBalancesTheFlow(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n, flow := drawFlow(t)
		x, in, out := make([]float64, n), make([]float64, n), make([]float64, n)
		factor(flow, 0, 1).LeftNullVector(x)
		for v := range n {
			for arc := flow.Start[v]; arc < flow.Start[v+1]; arc++ {
				out[v] += x[v] * flow.Value[arc]
				in[flow.Index[arc]] += x[v] * flow.Value[arc]
			}
		}
		for v := range n {
			testkit.Near(t, "inflow over outflow", in[v]/out[v], 1, 1e-13)
		}
	})
}

func TestCancellationStopsOrderingAndFactorising(t *testing.T) {
	flow := &simd.Sparse{Start: []int32{0, 1, 2}, Index: []int32{1, 0}, Value: []float64{1, 1}}
	ctx, cancel := context.WithCancelCause(t.Context())
	pattern, _ := NewPattern(ctx, flow.Start, flow.Index)
	cancel(errors.New("enough"))
	_, err := NewPattern(ctx, flow.Start, flow.Index)
	testkit.Refused(t, err, "enough")
	_, err = pattern.Factor(ctx, flow, 1, 1)
	testkit.Refused(t, err, "enough")
}
