package progress_test

import (
	"slices"
	"testing"

	"pushsum/internal/base/progress"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

func TestLargeJobsOfThePolynomialHaveBars(t *testing.T) {
	long, sync := graphs.Exponential(110_001), protocol.Sync()
	for _, c := range []struct {
		job    func() error
		labels []string
	}{
		{func() error { return rate.Bound(long, sync, 0.5).Err }, []string{"Listing eigenvalues", "Sorting eigenvalues", "Finding the largest root"}},
		{func() error { return tune.Optimum(long, sync).Err }, []string{"Searching for the best q̃"}},
		{func() error { return rate.MeanSquare(long, sync, 0.5, 100).Err }, []string{"Sorting poles", "Mean square"}},
		{func() error { return long.SpectralMeasure().Err }, []string{"Tabulating eigenvalues"}},
		{func() error { return rate.Bound(graphs.Circulant(250_000, 1, 5), sync, 0.5).Err }, []string{"Listing eigenvalues", "Shortening the spectrum"}},
		{func() error { return rate.MeanSquare(graphs.Cycle(700), sync, 0.5, 100).Err }, []string{"Finding roots"}},
		{func() error { return graphs.Grid(8, 8).Spectrum().Err }, []string{"Finding eigenvalues"}},
		{func() error { return rate.Bound(graphs.RandomSymmetricCayley(8, 2, 1), sync, 0.5).Err }, []string{"Building the Cayley graph"}},
		{func() error { return rate.Bound(graphs.FromFrame(graphs.Cycle(400).Edges()), sync, 0.5).Err }, []string{"Factorising to test walk-regularity"}},
	} {
		var err error
		ended := progress.Record(func() { err = c.job() })
		for _, label := range c.labels {
			complete := func(s progress.State) bool { return s.Label == label && (s.Total == 0 || s.Done == s.Total) }
			if err != nil || !slices.ContainsFunc(ended, complete) {
				t.Errorf("no bar %q came to its end: %+v, %v", label, ended, err)
			}
		}
	}
}
