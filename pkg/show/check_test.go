package show

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestChecks(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	checks := map[string]func(string, float64, float64, float64){
		"equal": CheckEqual, "near": CheckNear, "at most": CheckAtMost,
		"values": func(claim string, a, b, tolerance float64) {
			CheckValues(claim, []float64{7, a}, []float64{7, b}, tolerance)
		},
		"matrices": func(claim string, a, b, tolerance float64) {
			CheckMatrices(claim, mat.NewVecDense(3, []float64{7, a, 9}), mat.NewVecDense(3, []float64{7, b, 9}), tolerance)
		},
	}
	for _, test := range []struct {
		a, b, tolerance float64
		passing         string
	}{
		{1, 1, 0, "equal, near, at most, matrices, values"},
		{1e-25, 2e-25, 1e-9, "near, at most, matrices, values"},
		{1e9 + 1, 1e9, 1e-6, "equal"},
		{1, 2, 0.1, "at most"},
		{2, 1, 0.1, ""},
		{-inf, -inf, 0, "equal, near, at most, matrices, values"},
		{inf, 1, 10, ""},
		{nan, 1, 10, ""},
		{1, nan, 10, ""},
		{nan, nan, 10, ""},
	} {
		for name, check := range checks {
			text, err := shown(func() { check("claim", test.a, test.b, test.tolerance) })
			if want := strings.Contains(test.passing, name); (err == nil) != want || strings.HasPrefix(text, "✓") != want {
				t.Errorf("%s of %v and %v: shows %q and ends with %v", name, test.a, test.b, text, err)
			}
		}
	}
}

func TestAFailedCheckShowsBothNumbers(t *testing.T) {
	text, _ := shown(func() { CheckEqual("the gap", 0.8056, 8.0/9, 1e-9) })
	if want := "✗ the gap: 0.8056 and 0.888888888889: relative difference 0.094, tolerance 1e-09"; text != want {
		t.Errorf("got %q", text)
	}
	checkFailures(t, map[string]func(){
		"check failed: shape": func() { CheckMatrices("shape", mat.NewDense(1, 2, nil), mat.NewDense(2, 1, nil), 1) },
		"check failed: empty": func() { CheckValues("empty", nil, nil, 1) },
		"check failed: false": func() { CheckTrue("false", false) },
		"tolerance is +Inf":   func() { CheckNear("vacuous", 1, 2, math.Inf(1)) },
	})
}

func TestTheInequalityShownIsTheOneThatHolds(t *testing.T) {
	for a, want := range map[float64]string{
		0.5:  "✓ bound: 0.5 ≤ 1, tolerance 0.1",
		1.05: "✓ bound: 1.05 ≤ 1 + 0.1, the tolerance",
		1.5:  "✗ bound: 1.5 is not at most 1: excess 0.5, tolerance 0.1",
	} {
		if text, _ := shown(func() { CheckAtMost("bound", a, 1, 0.1) }); text != want {
			t.Errorf("got %q, want %q", text, want)
		}
	}
}
