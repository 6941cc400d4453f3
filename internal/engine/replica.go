package engine

import (
	"errors"
	"math"

	"pushsum/internal/numeric/random"
)

// A Query says what to measure on H(t)·X, where H(t) is the product of t steps and
// X has independent columns, uniform on the unit sphere of vectors that add up to 0.
type Query struct {
	Columns    int
	Steps      []int // in increasing order
	FinalError bool
	// Glimpses are more steps, in increasing order and up to the last of Steps, at
	// which the norm is only looked at. They change no bit of the other answers.
	Glimpses []int
}

// An Answer holds natural logarithms, which are −Inf after exact consensus.
type Answer struct {
	Norms      []float64 // of ‖H(t)·X‖_F at each of the steps
	Glimpses   []float64 // the same at each glimpse
	FinalError float64   // of ‖diag(w)⁻¹·H(t)·X‖_F at the last, if it was asked for
}

// Replica runs one replica, which its number and the job's seed fix. It starts in
// the fastest way, and repeats the same steps with more care if that proves too little.
func (j Job) Replica(replica int, query Query) (Answer, error) {
	fill := j.randomColumns(replica, query.Columns)
	strict, underflows, reported := false, false, 0
	for {
		var s state
		if underflows {
			s = newCareful(j.Sampler, j.QTilde, query.Columns, fill)
		} else {
			s = newPlain(j.Sampler, j.QTilde, query.Columns, fill)
		}
		r := j.start(s, replica, strict)
		r.reported = reported
		answer, err := r.answer(query)
		switch {
		case errors.Is(err, errSudden):
			strict = true
		case errors.Is(err, errUnderflow):
			underflows = true
		default:
			return answer, err
		}
		reported = r.reported
	}
}

func (r *run) answer(query Query) (Answer, error) {
	r.stopWhenAgreed, r.glimpsesDue = true, query.Glimpses
	answer := Answer{Norms: make([]float64, len(query.Steps))}
	if query.FinalError {
		// Weights that underflow at the end mostly do so early, when less is wasted.
		if _, err := r.errorAt(query.Steps[0] / 8); err != nil {
			return Answer{}, err
		}
	}
	for i, steps := range query.Steps {
		if err := r.advance(steps); err != nil {
			return Answer{}, err
		}
		answer.Norms[i] = r.norm.Log()
	}
	answer.Glimpses = r.glimpses
	// Weights that underflow on the way do no harm: what they lose is too small to
	// show in ‖x‖, or in a vertex that has since been sent anything larger.
	if !query.FinalError {
		return answer, nil
	}
	errorNorm, err := r.errorAt(r.steps)
	answer.FinalError = errorNorm.Log()
	return answer, err
}

// errorAt advances to this step, and returns ‖diag(w)⁻¹x‖_F.
func (r *run) errorAt(steps int) (Wide, error) {
	if err := r.advance(steps); err != nil || r.agreed() {
		return zero, err
	}
	errorNorm, ok := r.state.errorNorm()
	if !ok {
		return zero, errUnderflow
	}
	return errorNorm, nil
}

func (j Job) randomColumns(replica, columns int) filler {
	return func(rows []float64, width int) {
		source := random.New("values", j.Seed, replica)
		eachRow := func(visit func(row []float64)) {
			for first := 0; first < len(rows); first += width {
				visit(rows[first:][:columns])
			}
		}
		means, squares := make([]float64, columns), make([]float64, columns)
		eachRow(func(row []float64) {
			for m := range row {
				row[m] = source.Normal()
				means[m] += row[m] / float64(j.Sampler.N)
			}
		})
		eachRow(func(row []float64) {
			for m := range row {
				row[m] -= means[m]
				squares[m] += row[m] * row[m]
			}
		})
		scales := make([]float64, columns)
		for m, square := range squares {
			scales[m] = 1 / math.Sqrt(square)
		}
		eachRow(func(row []float64) {
			for m := range row {
				row[m] *= scales[m]
			}
		})
	}
}
