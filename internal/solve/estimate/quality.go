package estimate

import "math"

// leak is about how far below 1 the Perron root of T(0) lies: how readily two parts of the mass at one vertex separate.
func (r *run) leak() float64 { return max(1e-3, 1-r.qTilde*r.sticky) }

// quality starts rough, which takes half the work, and is enough where the gap lies close to the mean step's.
// Elsewhere a change of F by the leak may move the gap by its own size.
func (r *run) quality() quality {
	if r.refinements == 0 {
		return quality{rest: 0.08, cutOff: 0.03}
	}
	rest := min(r.spectrum.accuracy, math.Sqrt(r.spectrum.accuracy*r.leak()/10)) / math.Pow(4, float64(r.refinements-1))
	return quality{rest: rest, cutOff: rest / 40}
}

// kernelError is how far the kernel may move F at g, beyond the allowance that every result has.
func (r *run) kernelError(e *equation, g float64) float64 {
	q := r.quality()
	if r.refinements == 0 {
		return q.rest
	}
	slowest := min(1, e.restSlopes[0]*max(e.unknownPole-g, r.window)) // about their part of F
	return q.rest*q.rest + 8*q.cutOff*slowest
}

// newKernel resolves all unknown modes if that takes a degree not much above the window's.
func (r *run) newKernel() *kernel {
	// At g = 1/κ, which is a step that ends all disagreement, the kernel would be singular at every k.
	r.g = min(r.g, (1-r.spectrum.accuracy/4)/float64(r.kappa))
	c, unknown := newCayley(r.kappa, r.g), r.spectrum.unknown()
	window := min(r.window, (c.infinity()-c.zero)/4)
	resolved := unknown
	// Pairs of known modes from opposite ends have no exact term. They move the gap by less than g of its size, and so may
	// be left out if it is small and the top is slow too. Otherwise the kernel must hold them.
	if top := r.spectrum.whole().High; r.g > r.spectrum.accuracy/10 || r.kappa.pair(top) > 1 {
		resolved.High = top
	}
	if resolved.Low-c.zero < window/3 {
		resolved.Low = c.zero + window
	}
	if c.infinity()-resolved.High < window/3 {
		resolved.High = c.infinity() - window
	}
	resolved.High = max(resolved.Low, resolved.High)
	return newKernel(r.kappa, r.g, r.spectrum.whole(), resolved, r.quality(), resolved.Low > unknown.Low || resolved.High < unknown.High)
}
