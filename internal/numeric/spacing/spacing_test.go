package spacing

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func TestLinearGivesShortDecimals(t *testing.T) {
	for _, count := range []int{10, 100, 200, 1000} {
		values, _ := Linear(1/float64(count), 1, count)
		for i, got := range values {
			if want := float64(i+1) / float64(count); got != want {
				t.Errorf("value %d of %d is %v, want %v", i+1, count, got, want)
			}
		}
	}
}

func TestRangesMatchGonum(t *testing.T) {
	const roundOff, twelveDigits = 1e-15, 1e-11
	linear, _ := Linear(0.9, 0.02, 37)
	if want := floats.Span(make([]float64, 37), 0.9, 0.02); !floats.EqualApprox(linear, want, roundOff) {
		t.Errorf("got %v, want %v", linear, want)
	}
	logarithmic, _ := Logarithmic(1e-9, 0.7, 37)
	for i, want := range floats.LogSpan(make([]float64, 37), 1e-9, 0.7) {
		if !(math.Abs(logarithmic[i]/want-1) <= twelveDigits) {
			t.Errorf("value %d is %v, want %v", i, logarithmic[i], want)
		}
	}
	if one, _ := Linear(0.2, 0.8, 1); !slices.Equal(one, []float64{0.2}) {
		t.Errorf("a range of one value is %v, want its start", one)
	}
}

func TestRandomIsUniformAndExtends(t *testing.T) {
	long, _ := Random(0.2, 0.6, 10000, 7)
	short, _ := Random(0.2, 0.6, 10, 7)
	other, _ := Random(0.2, 0.6, 10, 8)
	if !slices.Equal(short, long[:10]) || slices.Equal(short, other) {
		t.Errorf("seed 7 gave %v and %v, and seed 8 gave %v", short, long[:10], other)
	}
	slices.Sort(long)
	even, _ := Linear(0.2, 0.6, len(long))
	if d := stat.KolmogorovSmirnov(long, nil, even, nil); !(d <= 0.02 && long[0] >= 0.2 && long[len(long)-1] <= 0.6) {
		t.Errorf("values from %v to %v are %v from uniform", long[0], long[len(long)-1], d)
	}
}
