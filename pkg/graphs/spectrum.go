package graphs

import (
	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/progress"
	"pushsum/internal/base/stop"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/output/frame"
)

// Spectrum returns a row for each distinct eigenvalue λ of P, from λ = 1 down,
// with the columns lambda, nu (1 − λ), multiplicity and weight (multiplicity/N).
// A directed graph has real parts in those, and lambda_imag besides.
//
// It uses the family's closed form, which may list up to 2²⁴ Fourier modes, or
// else [Graph.DenseSpectrum].
func (g Graph) Spectrum() dataframe.DataFrame {
	return g.spectrumFrame(true, func(net *network.Network) (spectrum.Measure, error) {
		if net.HasClosedForm() {
			return net.ClosedForm(stop.Context())
		}
		return denseMeasure(net)
	})
}

// DenseSpectrum is [Graph.Spectrum], always from the eigenvalues of the N×N
// matrix P, for up to 4,000 vertices. Eigenvalues within 1e-11 count as one.
func (g Graph) DenseSpectrum() dataframe.DataFrame { return g.spectrumFrame(true, denseMeasure) }

// SpectralMeasure returns the points and weights on which the bound is
// computed, in the columns of [Graph.Spectrum] without multiplicity.
//
// For a Cayley or walk-regular graph of any size, they are the Gauss quadrature
// that Lanczos finds from one vertex: its extreme points are eigenvalues, and
// it averages smooth functions as the spectrum does. A closed form with over
// 2,000 real eigenvalues is shortened to such a quadrature too. For other graphs
// they are the spectrum itself.
func (g Graph) SpectralMeasure() dataframe.DataFrame { return g.spectrumFrame(false, fastestMeasure) }

// Transition returns the column-stochastic matrix P, whose entry (j, i) is the
// probability that i picks j as its recipient, for up to 4,000 vertices.
func (g Graph) Transition() (*mat.Dense, error) {
	net, err := g.use()
	if err != nil {
		return nil, err
	}
	if err := spectrum.CheckDense(net.N()); err != nil {
		return nil, net.Explain(err)
	}
	arcs, err := net.Adjacency()
	if err != nil {
		return nil, err
	}
	return spectrum.Transition(arcs), nil
}

func fastestMeasure(net *network.Network) (spectrum.Measure, error) {
	if net.Symmetry().Ground != "" {
		return net.Measure(stop.Context())
	}
	return denseMeasure(net)
}

func denseMeasure(net *network.Network) (spectrum.Measure, error) {
	if err := spectrum.CheckDense(net.N()); err != nil {
		return nil, failf("%s: %w; SpectralMeasure serves transitive graphs of any size", net.Label(), err).Err()
	}
	arcs, err := net.Adjacency()
	if err != nil {
		return nil, err
	}
	measure, err := spectrum.Dense(arcs, !net.TwoWay())
	return measure, net.Explain(err)
}

func (g Graph) spectrumFrame(counted bool, find func(*network.Network) (spectrum.Measure, error)) dataframe.DataFrame {
	return g.describe(func(net *network.Network) (dataframe.DataFrame, error) {
		if err := net.CheckConnected(); err != nil {
			return dataframe.DataFrame{}, err
		}
		measure, err := find(net)
		if err != nil {
			return dataframe.DataFrame{}, err
		}
		defer progress.StartIfLong("Tabulating eigenvalues", 0, float64(len(measure))).Done()
		table := frame.NewTable("lambda", "lambda_imag", "nu", "multiplicity", "weight")
		table.Add(1.0, 0.0, 0.0, 1, 1/float64(net.N()))
		for _, atom := range measure {
			table.Add(1-atom.Re, 0-atom.Im, atom.Re, atom.Count, atom.Weight)
		}
		result := table.Frame()
		if !net.Directed() {
			result = result.Drop("lambda_imag")
		}
		if !counted {
			result = result.Drop("multiplicity")
		}
		return result, nil
	})
}
