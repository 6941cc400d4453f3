package column

import (
	"math"
	"strings"
	"testing"

	"pushsum/internal/output/frame"
)

func TestNumber(t *testing.T) {
	for _, test := range []struct {
		x      float64
		digits int
		want   string
	}{
		{-3.2e-7, 6, "-3.2e-07"},
		{1.0 / 3e25, 6, "3.33333e-26"},
		{1 - 1e-9, 6, "1.00000"},
		{1 - 1e-9, 12, "0.999999999"},
		{1, 6, "1"},
		{362880, 3, "362880"},
		{123456.7, 6, "123457"},
		{1234.5, 1, "1e+03"},
		{math.Copysign(0, -1), 6, "0"},
		{math.Nextafter(0.3, 1), AllDigits, "0.30000000000000004"},
		{math.Inf(-1), 6, "-Inf"},
		{math.NaN(), 6, "NaN"},
	} {
		if got := Number(test.x, test.digits); got != test.want {
			t.Errorf("Number(%v, %d) = %s, want %s", test.x, test.digits, got, test.want)
		}
	}
}

func TestErrorsSayWhatTheFrameHolds(t *testing.T) {
	df := frame.New(frame.Strings("graph", []string{"petersen"}), frame.Floats("gap", []float64{0.5}))
	for name, want := range map[string]string{"rate": "the frame has graph, gap", "graph": "holds text"} {
		if _, err := Floats(df, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Floats(%q): got %v, want %q", name, err, want)
		}
	}
}
