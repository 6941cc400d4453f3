package spectrum

import (
	"fmt"
	"math"
)

// Limits on the families whose spectrum is a list of Fourier modes.
const (
	MaxModes = 1 << 24
	maxTerms = 2e9 // modes times jumps, some seconds of work
)

func checkModes(modes float64, jumps int) error {
	if modes > MaxModes {
		return fmt.Errorf("its spectrum has %.10g modes to list, and the limit is %d", modes, MaxModes)
	}
	if terms := modes * float64(jumps); terms > maxTerms {
		return fmt.Errorf("its spectrum is a sum of %.3g terms (modes times jumps), and the limit is %g", terms, maxTerms)
	}
	return nil
}

// A circle gives the sine and cosine of π·m/n for 0 ≤ m < n, each to full
// relative accuracy.
type circle struct {
	n     int
	table []float64 // sin(π·j/2n) for j = 0..n, or nil if each is used only once
}

// newCircle returns the circle for this many uses of each angle.
func newCircle(n, uses int) circle {
	c := circle{n: n}
	if uses > 2 {
		table := make([]float64, n+1)
		for j := range table {
			table[j] = c.quarter(j)
		}
		c.table = table
	}
	return c
}

func (c circle) quarter(j int) float64 {
	if c.table != nil {
		return c.table[j]
	}
	return math.Sin(math.Pi / 2 * (float64(j) / float64(c.n)))
}

func (c circle) sincos(m int) (sin, cos float64) {
	if 2*m <= c.n {
		return c.quarter(2 * m), c.quarter(c.n - 2*m)
	}
	return c.quarter(2 * (c.n - m)), -c.quarter(2*m - c.n)
}

// pairCount returns 2 if k and −k differ modulo n, and otherwise 1.
func pairCount(k, n int) int {
	if k == 0 || 2*k == n {
		return 1
	}
	return 2
}

// Circulant returns the measure of the connected graph that joins i to i ± s
// modulo n for each distinct jump s in 1..n/2: ν_k is the mean of 2·sin²(π·k·s/n).
func Circulant(n int, jumps []int) (Measure, error) {
	if err := checkModes(float64(n/2), len(jumps)); err != nil {
		return nil, err
	}
	angles := newCircle(n, len(jumps))
	measure := make(Measure, 0, n/2)
	for k := 1; 2*k <= n; k++ {
		var low, high, degree float64
		for _, jump := range jumps {
			sin, cos := angles.sincos(k * jump % n)
			arcs := float64(pairCount(jump, n))
			low += arcs * sin * sin
			high += arcs * cos * cos
			degree += arcs
		}
		measure = append(measure, realAtom(2*low/degree, 2*high/degree, pairCount(k, n), n))
	}
	return measure.merged(closedForm), nil
}

// DirectedCirculant returns the measure of the strongly connected graph in
// which i sends to i + s modulo n for each distinct jump s in 1..n−1.
func DirectedCirculant(n int, jumps []int) (Measure, error) {
	if err := checkModes(float64(n-1), len(jumps)); err != nil {
		return nil, err
	}
	angles := newCircle(n, len(jumps))
	chord := func(m int) complex128 { // 1 − exp(2πi·m/n)
		sin, cos := angles.sincos(m)
		return complex(2*sin*sin, -2*sin*cos)
	}
	degree := float64(len(jumps))
	measure := make(Measure, 0, n-1)
	for k := 1; 2*k <= n; k++ {
		// 1 − |λ|² is the variance of the roots of unity that λ averages. Measured
		// from the first root, it stays accurate when they nearly coincide.
		var nu, shift complex128
		var square float64
		for _, jump := range jumps {
			nu += chord(k * jump % n)
			fromFirst := chord(k * (jump - jumps[0] + n) % n)
			shift += fromFirst
			square += 2 * real(fromFirst)
		}
		atom := Atom{
			Re: real(nu) / degree, Im: imag(nu) / degree, Weight: 1 / float64(n), Count: 1,
			Slack: (square - (real(shift)*real(shift)+imag(shift)*imag(shift))/degree) / degree,
		}
		measure = append(measure, atom)
		if 2*k < n {
			atom.Im = -atom.Im
			measure = append(measure, atom)
		}
	}
	return measure.merged(closedForm), nil
}
