package spectrum

import (
	"context"
	"math"
	"slices"
)

// Torus returns the measure of a product of cycles, with its multiplicities. A
// side of 2 is one edge, and every side is at least 2.
func Torus(ctx context.Context, sides []int) (Measure, error) {
	sides = slices.Sorted(slices.Values(sides))
	if err := checkModes(torusModes(sides), 1); err != nil {
		return nil, err
	}
	measure, degree, n := Measure(nil), 0, 1
	for _, side := range sides {
		var err error
		if measure, err = product(ctx, measure, degree, n, cycleModes(side, 1, side/2), pairCount(1, side), side); err != nil {
			return nil, err
		}
		degree, n = degree+pairCount(1, side), n*side
	}
	return measure, nil
}

// CompressedTorus returns what [Torus] and [Measure.Compressed] would, for a
// torus of any size, without listing its modes.
func CompressedTorus(ctx context.Context, sides []int) (measure Measure, err error) {
	degree, n := 0, 1
	for _, side := range slices.Sorted(slices.Values(sides)) {
		cycle, err := compressedCycle(ctx, side)
		if err != nil {
			return nil, err
		}
		if measure, err = product(ctx, measure, degree, n, cycle, pairCount(1, side), side); err != nil {
			return nil, err
		}
		if measure, err = measure.Compressed(ctx); err != nil {
			return nil, err
		}
		degree, n = degree+pairCount(1, side), n*side
	}
	return measure, nil
}

// product returns the measure of the Cartesian product of two regular graphs,
// given each one's measure, degree and size. Its ν is the mean of theirs, by degree.
func product(ctx context.Context, a Measure, degreeA, sizeA int, b Measure, degreeB, sizeB int) (Measure, error) {
	partA, partB := float64(degreeA)/float64(degreeA+degreeB), float64(degreeB)/float64(degreeA+degreeB)
	measure := make(Measure, 0, (len(a)+1)*(len(b)+1))
	for i := -1; i < len(a); i++ {
		x, xFromTop := a.orZero(i, sizeA)
		for j := -1; j < len(b); j++ {
			y, yFromTop := b.orZero(j, sizeB)
			nu := partA*x.Re + partB*y.Re
			measure = append(measure, Atom{Re: nu, Slack: nu * (partA*xFromTop + partB*yFromTop), Weight: x.Weight * y.Weight, Count: x.Count * y.Count})
		}
	}
	return measure[1:].mergedModes(ctx)
}

// orZero returns atom i with its 2 − ν, or for i = −1 the atom ν = 0 of a graph on n vertices.
func (m Measure) orZero(i, n int) (Atom, float64) {
	if i < 0 {
		return realAtom(0, 2, 1, n), 2
	}
	return m[i], m[i].from(highEnd)
}

// cycleAtom returns the eigenvalue of mode k, where 2k and rest = n − 2k need not be whole.
func cycleAtom(n int, k, rest, weight float64) Atom {
	sin, cos := math.Sin(math.Pi*(k/float64(n))), math.Sin(math.Pi/2*(rest/float64(n)))
	return Atom{Re: 2 * sin * sin, Slack: 4 * sin * sin * cos * cos, Weight: weight}
}

// cycleModes returns modes first to last of the cycle, each with its mirror image.
func cycleModes(n, first, last int) Measure {
	measure := make(Measure, 0, last-first+1)
	for k := first; k <= last; k++ {
		atom := cycleAtom(n, float64(k), float64(n-2*k), float64(pairCount(k, n))/float64(n))
		atom.Count = pairCount(k, n)
		measure = append(measure, atom)
	}
	return measure
}

// compressedCycle keeps the modes near both ends. It replaces the others, in
// blocks that double in length away from each end, by Gauss quadratures.
func compressedCycle(ctx context.Context, n int) (Measure, error) {
	const kept = 32
	last := n / 2
	if last <= compressAbove/2 {
		return cycleModes(n, 1, last), nil
	}
	measure := append(cycleModes(n, 1, kept-1), cycleModes(n, last-kept+1, last)...)
	for _, e := range []end{lowEnd, highEnd} {
		stop := last / 2 // counted from this end, the first mode that the other end covers
		if e == highEnd {
			stop = last - stop + 1
		}
		for start := kept; start < stop; start *= 2 {
			nodes, weights, err := uniformGauss(ctx, min(start, stop-start))
			if err != nil {
				return nil, err
			}
			for i, node := range nodes {
				place := float64(start) + node
				k, rest := place, float64(n)-2*place
				if e == highEnd {
					k, rest = float64(last)-place, float64(n%2)+2*place
				}
				measure = append(measure, cycleAtom(n, k, rest, 2*weights[i]/float64(n)))
			}
		}
	}
	return measure.merged(tolerance{}), nil
}

// uniformGauss returns the Gauss rule for sums over 0..count−1, from the
// recurrence of the discrete Chebyshev polynomials.
func uniformGauss(ctx context.Context, count int) (nodes, weights []float64, err error) {
	size, m := min(count, gaussNodes+4), float64(count)
	t := tridiagonal{make([]float64, size), make([]float64, size)}
	for i := range t.off {
		j := float64(i + 1)
		t.off[i] = j / 2 * math.Sqrt((1-j/m*j/m)/(4*j*j-1))
	}
	nodes, weights, err = t.gauss(ctx)
	for i := range nodes {
		nodes[i], weights[i] = (m-1)/2+m*nodes[i], m*weights[i]*weights[i]
	}
	return nodes, weights, err
}

// torusModes bounds the longest list that Torus makes. Modes that differ by a
// swap of equal sides coincide, so equal sides count as a multiset.
func torusModes(sortedSides []int) float64 {
	distinct, longest, equalBefore := 1.0, 0.0, 0.0
	for i, side := range sortedSides {
		if equalBefore++; i == 0 || side != sortedSides[i-1] {
			equalBefore = 0
		}
		modes := float64(side/2 + 1)
		longest = max(longest, distinct*modes)
		distinct *= (modes + equalBefore) / (equalBefore + 1)
	}
	return math.Round(longest) - 1
}
