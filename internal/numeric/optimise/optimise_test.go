package optimise

import (
	"errors"
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
)

// Each peak is 0 at 0, and highest at the given place.
var peaks = []struct {
	name  string
	place float64
	f     func(x float64) (value, slope float64)
}{
	{"parabola", 0.37, func(x float64) (float64, float64) { return x * (0.74 - x), 0.74 - 2*x }},
	{"sine", 0.6, func(x float64) (float64, float64) {
		const k = math.Pi / 1.2
		return math.Sin(k * x), k * math.Cos(k*x)
	}},
	{"near zero", 0.02, func(x float64) (float64, float64) { return x * (0.04 - x), 0.04 - 2*x }},
	{"rising to the end", 1, func(x float64) (float64, float64) { return x * (3 - x), 3 - 2*x }},
	{"flat at the end", 1, func(x float64) (float64, float64) { return x * (2 - x), 2 - 2*x }},
	{"kink", 0.7, kinkAt(0.7)},
	{"kink near the end", 0.9999, kinkAt(0.9999)},
	{"cliff", 1 - math.Log(1000)/1000, func(x float64) (float64, float64) {
		fall := math.Exp(1000 * (x - 1))
		return x - fall, 1 - 1000*fall
	}},
}

func kinkAt(place float64) func(float64) (float64, float64) {
	return func(x float64) (float64, float64) {
		value, slope := x*(3-x), 3-2*x
		if x > place {
			return value - 20*(x-place), slope - 20
		}
		return value, slope
	}
}

func TestConcaveFindsThePeak(t *testing.T) {
	for _, peak := range peaks {
		count := 0
		_, slopeAtZero := peak.f(0)
		x, err := Concave(func(x float64) (value, slope float64, _ error) {
			count++
			value, slope = peak.f(x)
			return value, slope, nil
		}, slopeAtZero)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := peak.f(x)
		want, _ := peak.f(peak.place)
		testkit.Close(t, peak.name, got, want, 2e-14)
		if count > 25 || (x == 1) != (peak.place == 1) {
			t.Errorf("%s: found %v in %d evaluations", peak.name, x, count)
		}
	}
}

func TestScanFindsThePeak(t *testing.T) {
	for _, peak := range peaks {
		count := 0
		x, err := Scan(func(x float64) (float64, error) { count++; value, _ := peak.f(x); return value, nil })
		got, _ := peak.f(x)
		want, _ := peak.f(peak.place)
		testkit.Close(t, peak.name, got, want, valueTolerance)
		if err != nil || count > 40 || (x == 1) != (peak.place == 1) {
			t.Errorf("%s: found %v in %d evaluations: %v", peak.name, x, count, err)
		}
	}
}

func TestScanTakesTheHigherOfTwoPeaks(t *testing.T) {
	x, err := Scan(func(x float64) (float64, error) { return math.Abs(math.Sin(2*math.Pi*x)) * (1 + math.Floor(2*x)), nil })
	if err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "place", x, 0.75, 1e-5)
}

func TestScanStopsAtAnError(t *testing.T) {
	for failAt := range 10 {
		count := 0
		_, err := Scan(func(x float64) (float64, error) {
			if count++; count > failAt {
				return 0, errors.New("broken")
			}
			return math.Sin(2.5 * x), nil
		})
		testkit.Refused(t, err, "broken")
	}
}
