package experiment

import (
	"cmp"
	"math"
	"slices"

	"pushsum/internal/model"
)

const maxCurveSamples = 20_000_000

// A Curve is the simulated mean square, with the settings that were used.
type Curve struct {
	Points            []CurvePoint
	Replicas, Columns int
}

// A CurvePoint has the natural logarithms of the mean square and of its interval.
type CurvePoint struct {
	Step                     int
	LogMean, LogLow, LogHigh float64
}

// MeanSquare estimates E‖H(t)·(I − J)‖²_F at each reported step.
func MeanSquare(m *model.Model, qTilde float64, settings Settings) (Curve, error) {
	e, err := prepare(m, settings, curveDefaults)
	if err != nil {
		return Curve{}, err
	}
	e.Every = cmp.Or(e.Every, (e.Steps+defaultRecords-1)/defaultRecords)
	steps, err := e.records(e.Replicas, min(maxCurveSamples, e.Replicas*maxRows))
	if err := cmp.Or(checkShare(qTilde), err); err != nil {
		return Curve{}, err
	}
	if err := e.buildFor(qTilde); err != nil {
		return Curve{}, err
	}
	defer e.showProgress(e.Replicas).Done()
	norms, err := e.norms(qTilde, 0, steps...)
	if err != nil {
		return Curve{}, err
	}

	// A random unit vector that adds up to 0 has the covariance (I − J)/(N − 1).
	toTrace := float64(m.Network.N()-1) / float64(e.Columns)
	curve := Curve{Points: make([]CurvePoint, len(steps)), Replicas: e.Replicas, Columns: e.Columns}
	logs := make([]float64, e.Replicas)
	for record, step := range steps {
		for i := range logs {
			logs[i] = 2*norms[i][record] + math.Log(toTrace)
		}
		mean, low, high := logInterval(logs)
		curve.Points[record] = CurvePoint{step, mean, low, high}
	}
	return curve, nil
}

// logInterval takes the logarithms of samples, which it overwrites, to those of
// their mean and its interval.
func logInterval(logs []float64) (mean, low, high float64) {
	top := slices.Max(logs)
	if math.IsInf(top, -1) {
		return top, top, top
	}
	for i := range logs {
		logs[i] = math.Exp(logs[i] - top)
	}
	mean, halfWidth := interval(logs)
	return top + math.Log(mean), top + math.Log(max(0, mean-halfWidth)), top + math.Log(mean+halfWidth)
}
