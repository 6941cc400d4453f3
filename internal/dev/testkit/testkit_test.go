package testkit

import (
	"errors"
	"math"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

type spy struct{ failed bool }

func (*spy) Helper()                 {}
func (s *spy) Errorf(string, ...any) { s.failed = true }
func (s *spy) Fatalf(string, ...any) { s.failed = true }

func TestComparisonsFailUnlessTheyShowAgreement(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		got, want, tolerance float64
		agree                bool
	}{
		{1.05, 1, 0.1, true}, {inf, inf, 0, true}, {1.2, 1, 0.1, false},
		{nan, 1, 0.1, false}, {1, nan, 0.1, false}, {nan, nan, 0.1, false}, {2, 1, nan, false},
		{inf, 1, 0.1, false}, {1, inf, 0.1, false}, {-inf, inf, 0.1, false}, {2, 1, inf, false},
	} {
		var relative, absolute spy
		Close(&relative, "", c.got, c.want, c.tolerance)
		Near(&absolute, "", c.got, c.want, c.tolerance)
		if relative.failed == c.agree || absolute.failed == c.agree {
			t.Errorf("%+v: Close failed is %v, and Near failed is %v", c, relative.failed, absolute.failed)
		}
	}
}

func TestNothingToCheckIsAFailure(t *testing.T) {
	for what, check := range map[string]func(T){
		"no error":      func(t T) { Refused(t, nil) },
		"another error": func(t T) { Refused(t, errors.New("too small"), "too large") },
		"no rows":       func(t T) { Column(t, dataframe.New(series.New([]float64{}, series.Float, "gap")), "gap") },
	} {
		var s spy
		if check(&s); !s.failed {
			t.Errorf("%s passed", what)
		}
	}
}
