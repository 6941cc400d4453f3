package spectrum

import (
	"context"
	"fmt"
	"slices"

	"pushsum/internal/base/progress"
)

// Limits on the families whose spectrum is a list of Fourier modes.
const (
	MaxModes = 1 << 24
	maxTerms = 2e9 // modes times jumps, under a minute of work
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

// pairCount returns 2 if k and −k differ modulo n, and otherwise 1.
func pairCount(k, n int) int {
	if k == 0 || 2*k == n {
		return 1
	}
	return 2
}

// Circulant returns the measure of the connected graph that joins i to i ± s
// modulo n for each distinct jump s in 1..n/2: ν_k is the mean of 2·sin²(π·k·s/n).
func Circulant(ctx context.Context, n int, jumps []int) (Measure, error) {
	if err := checkModes(float64(n/2), len(jumps)); err != nil {
		return nil, err
	}
	angles, places := newCircle(n), make([]int, len(jumps))
	measure, err := listModes(ctx, n, len(jumps), n/2, func(k int) Atom {
		var low, high, degree float64
		for i, jump := range jumps {
			places[i] = angles.turn(places[i], jump)
			sin, cos := angles.sincos(places[i])
			arcs := float64(pairCount(jump, n))
			low += arcs * sin * sin
			high += arcs * cos * cos
			degree += arcs
		}
		return realAtom(2*low/degree, 2*high/degree, pairCount(k, n), n)
	})
	if err != nil {
		return nil, err
	}
	return measure.mergedModes(ctx)
}

// DirectedCirculant returns the measure of the strongly connected graph in
// which i sends to i + s modulo n for each distinct jump s in 1..n−1.
func DirectedCirculant(ctx context.Context, n int, jumps []int) (Measure, error) {
	if err := checkModes(float64(n-1), len(jumps)); err != nil {
		return nil, err
	}
	angles, places := newCircle(n), make([]int, len(jumps))
	chord := func(m int) complex128 { // 1 − exp(2πi·m/n)
		sin, cos := angles.sincos(m)
		return complex(2*sin*sin, -2*sin*cos)
	}
	degree := float64(len(jumps))
	measure, err := listModes(ctx, n, len(jumps), n-1, func(k int) Atom {
		// 1 − |λ|² is the variance of the roots of unity that λ averages. Measured
		// from the first root, it stays accurate when they nearly coincide.
		var nu, shift complex128
		var square float64
		back := (n - k*jumps[0]%n) % n
		for i, jump := range jumps {
			places[i] = angles.turn(places[i], jump)
			nu += chord(places[i])
			fromFirst := chord(angles.turn(places[i], back))
			shift += fromFirst
			square += 2 * real(fromFirst)
		}
		return Atom{
			Re: real(nu) / degree, Im: imag(nu) / degree, Weight: 1 / float64(n), Count: pairCount(k, n),
			Slack: (square - (real(shift)*real(shift)+imag(shift)*imag(shift))/degree) / degree,
		}
	})
	if err != nil {
		return nil, err
	}
	// Mode −k is the conjugate of mode k. Adding it after the sort halves that work.
	if err := measure.sort(ctx); err != nil {
		return nil, err
	}
	halves, free := measure, n-1
	measure = measure[:free]
	for _, atom := range slices.Backward(halves) {
		copies := atom.Count
		for atom.Count = 1; copies > 0; copies-- {
			free--
			measure[free] = atom
			atom.Im = -atom.Im
		}
	}
	return measure.mergedModes(ctx)
}

// listModes returns modes 1 to n/2, which it asks for in order, with room for this many atoms.
func listModes(ctx context.Context, n, jumps, room int, mode func(k int) Atom) (Measure, error) {
	bar := progress.StartIfLong("Listing eigenvalues", int64(n/2), float64(n/2)*float64(jumps))
	defer bar.Done()
	measure := make(Measure, n/2, room)
	for i := range measure {
		if i%lookEvery == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		measure[i] = mode(i + 1)
		bar.Add(1)
	}
	return measure, nil
}
