package estimate

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/numeric/laplacian"
)

func TestTheKernelAndItsSlopesAreAsGoodAsTheirQuality(t *testing.T) {
	spectrum, q := laplacian.Interval{Low: 0.02, High: 1.97}, quality{rest: 0.01, cutOff: 1e-5}
	for _, kappa := range []meanStep{0, 0.5, 1} {
		g := 0.8 * kappa.pair(spectrum.Low)
		k := newKernel(kappa, g, spectrum, spectrum, q, true)
		nodes := floats.LogSpan(make([]float64, 40), spectrum.Low, spectrum.High)
		for _, a := range nodes {
			f := k.series.At(a)
			testkit.Near(t, "r", f[k.features], 0, 1.1*q.rest)
			f = f[:k.features]
			testkit.Close(t, "the kernel", floats.Dot(f, f), 1/(kappa.pair(a)-g), 4*q.rest*q.rest)
		}
		slowest := mat.NewVecDense(k.features, k.series.At(spectrum.Low)[:k.features])
		testkit.Close(t, "the slope in g", mat.Inner(slowest, k.steeper[0], slowest), steepness(kappa, g, spectrum.Low, spectrum.Low)[0], 0.03)
	}
}
