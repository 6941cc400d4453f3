package chart

import (
	"math"
	"strings"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		log    bool
		values []float64
		want   string
	}{
		{false, []float64{0, 0.97}, "0 0.2 0.4 0.6 0.8 1.0"},
		{false, []float64{0, 3}, "0 1 2 3"},
		{false, []float64{-3e-25, 0}, "−3×10⁻²⁵ −2.5×10⁻²⁵ −2×10⁻²⁵ −1.5×10⁻²⁵ −1×10⁻²⁵ −5×10⁻²⁶ 0"},
		{false, []float64{5, 5}, "4.6 4.8 5.0 5.2 5.4"},
		{true, []float64{0.01, 0, 1, math.NaN()}, "0.01 0.02 0.05 0.1 0.2 0.5 1"},
		{true, []float64{1e-300, 1}, "10⁻³⁰⁰ 10⁻²⁵⁰ 10⁻²⁰⁰ 10⁻¹⁵⁰ 10⁻¹⁰⁰ 10⁻⁵⁰ 10⁰"},
		{true, []float64{-1e-6, -1e-3, math.Inf(-1)}, "−10⁻⁶ −10⁻⁵ −10⁻⁴ −10⁻³"},
	} {
		var labels []string
		for _, tick := range newScale(Axis{Log: test.log}, test.values, dataMargin).ticks(7) {
			if tick.Label != "" {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != test.want {
			t.Errorf("%v: got %s, want %s", test.values, got, test.want)
		}
	}
}

func TestNegativeLogScaleRisesWithItsValues(t *testing.T) {
	s := newScale(Axis{Log: true}, []float64{-100, -1}, 0)
	if low, middle, high := s.unit(-100), s.unit(-10), s.unit(-1); low != 0 || middle != 0.5 || high != 1 || !math.IsNaN(s.unit(1)) {
		t.Errorf("got %v, %v and %v", low, middle, high)
	}
}
