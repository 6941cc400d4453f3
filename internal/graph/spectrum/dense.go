package spectrum

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/adjacency"
)

// MaxDense is the most vertices for which an N×N matrix is made.
const MaxDense = 4000

// QuickDense is the most vertices whose dense spectrum is found unasked, as it takes under a second.
const QuickDense = 1000

// denseTolerance is well above the rounding error of a symmetric eigensolver at MaxDense.
var denseTolerance = tolerance{absolute: 1e-11}

// CheckDense returns an error if n vertices are too many for an N×N matrix.
func CheckDense(n int) error {
	if n > MaxDense {
		return fmt.Errorf("it has %d vertices, and the limit for a dense matrix is %d", n, MaxDense)
	}
	return nil
}

// Transition returns the column-stochastic matrix P.
func Transition(arcs *adjacency.List) *mat.Dense {
	p := mat.NewDense(arcs.N, arcs.N, nil)
	probabilities := arcs.Probabilities()
	for v := range arcs.N {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			p.Set(int(arcs.Target[arc]), v, probabilities[arc])
		}
	}
	return p
}

// Dense returns the measure of any connected graph from all eigenvalues of P.
func Dense(arcs *adjacency.List, directed bool) (Measure, error) {
	defer progress.StartIfLong("Finding eigenvalues", 0, math.Pow(float64(arcs.N), 3)).Done()
	eigenvalues := reversibleEigenvalues
	if directed {
		eigenvalues = generalEigenvalues
	}
	lambdas, ok := eigenvalues(arcs)
	if !ok {
		return nil, errors.New("the dense eigensolver did not converge")
	}
	return FromEigenvalues(lambdas), nil
}

// FromEigenvalues returns the measure of all N eigenvalues λ of P, less the one nearest to 1.
func FromEigenvalues(lambdas []complex128) Measure {
	unit := 0
	for i, lambda := range lambdas {
		if cmplx.Abs(1-lambda) < cmplx.Abs(1-lambdas[unit]) {
			unit = i
		}
	}
	measure := make(Measure, 0, len(lambdas)-1)
	for i, lambda := range lambdas {
		if i != unit {
			size := cmplx.Abs(lambda)
			measure = append(measure, Atom{
				Re: 1 - real(lambda), Im: 0 - imag(lambda), Slack: max(0, (1-size)*(1+size)),
				Weight: 1 / float64(len(lambdas)), Count: 1,
			})
		}
	}
	return measure.merged(denseTolerance)
}

// reversibleEigenvalues uses the symmetric matrix that is similar to an undirected graph's P.
func reversibleEigenvalues(arcs *adjacency.List) ([]complex128, bool) {
	scale := make([]float64, arcs.N)
	for v := range scale {
		scale[v] = 1 / math.Sqrt(arcs.Strength(v))
	}
	symmetric := mat.NewSymDense(arcs.N, nil)
	for v := range arcs.N {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			w := int(arcs.Target[arc])
			symmetric.SetSym(v, w, arcs.ArcWeight(arc)*scale[v]*scale[w])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(symmetric, false) {
		return nil, false
	}
	lambdas := make([]complex128, arcs.N)
	for i, value := range eigen.RawValues() {
		lambdas[i] = complex(value, 0)
	}
	return lambdas, true
}

func generalEigenvalues(arcs *adjacency.List) ([]complex128, bool) {
	var eigen mat.Eigen
	if !eigen.Factorize(Transition(arcs), mat.EigenNone) {
		return nil, false
	}
	return eigen.Values(nil), true
}
