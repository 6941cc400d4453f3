package spectrum

import (
	"math"
	"math/bits"
)

// A table of up to 2^tableBits sines stays in the processor's cache. The modes
// visit a longer one in an order that makes each look-up a trip to memory.
const tableBits = 16

// A circle gives the sine and cosine of π·m/n for 0 ≤ m < n, each to full relative accuracy.
//
// With angles in units of π/2n, it adds a coarse one and a fine one:
// sin(a + b) = sin a·cos b + cos a·sin b. No term is negative, so nothing cancels.
type circle struct {
	n            int
	fineBits     uint
	coarse, fine []sineAndCosine
}

type sineAndCosine struct{ sin, cos float64 }

func newCircle(n int) *circle {
	c := &circle{n: n}
	if n > 1<<tableBits {
		c.fineBits = uint(bits.Len(uint(n)) / 2)
	}
	sine := func(j int) float64 { return math.Sin(math.Pi / 2 * (float64(j) / float64(n))) }
	c.coarse, c.fine = make([]sineAndCosine, n>>c.fineBits+1), make([]sineAndCosine, 1<<c.fineBits)
	for i := range c.coarse {
		c.coarse[i] = sineAndCosine{sine(i << c.fineBits), sine(n - i<<c.fineBits)}
	}
	for j := range c.fine {
		c.fine[j] = sineAndCosine{sine(j), sine(n - j)}
	}
	return c
}

// quarter returns sin(π·j/2n) for 0 ≤ j ≤ n.
func (c *circle) quarter(j int) float64 {
	a, b := c.coarse[j>>c.fineBits], c.fine[j&(len(c.fine)-1)]
	return a.sin*b.cos + a.cos*b.sin
}

func (c *circle) sincos(m int) (sin, cos float64) {
	if 2*m <= c.n {
		return c.quarter(2 * m), c.quarter(c.n - 2*m)
	}
	return c.quarter(2 * (c.n - m)), -c.quarter(2*m - c.n)
}

// turn returns m + jump modulo n, for both in 0..n−1.
func (c *circle) turn(m, jump int) int {
	if m += jump; m >= c.n {
		return m - c.n
	}
	return m
}
