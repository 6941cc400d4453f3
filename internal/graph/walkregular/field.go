package walkregular

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// A field is arithmetic modulo a prime between 2⁵⁹ and 2⁶⁰.
type field uint64

func randomField() field {
	for {
		candidate := 1<<59 | rand.Uint64N(1<<59) | 1
		if new(big.Int).SetUint64(candidate).ProbablyPrime(0) { // exact below 2⁶⁴
			return field(candidate)
		}
	}
}

func (f field) random() uint64 { return rand.Uint64N(uint64(f)) }

func (f field) add(a, b uint64) uint64 { return (a + b) % uint64(f) }

func (f field) subtract(a, b uint64) uint64 { return f.add(a, uint64(f)-b) }

func (f field) multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return bits.Rem64(high, low, uint64(f))
}

func (f field) power(base, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = f.multiply(result, base)
		}
		base = f.multiply(base, base)
	}
	return result
}

func (f field) inverse(a uint64) uint64 { return f.power(a, uint64(f)-2) }

// fromFloat maps a positive float exactly, after scaling by 2¹¹²⁷ so that every float is an integer.
func (f field) fromFloat(x float64) uint64 {
	fraction, exponent := math.Frexp(x)
	return f.multiply(uint64(fraction*(1<<53)), f.power(2, uint64(exponent+1074)))
}

// dot reduces once in 128 terms, which is as many as 128 bits are sure to hold.
func (f field) dot(a, b []uint64) uint64 {
	const run = 128
	var sum uint64
	for len(a) > 0 {
		count := min(run, len(a))
		high, low := uint64(0), sum
		factors := b[:count]
		for i, x := range a[:count] {
			productHigh, productLow := bits.Mul64(x, factors[i])
			var carry uint64
			low, carry = bits.Add64(low, productLow, 0)
			high, _ = bits.Add64(high, productHigh, carry)
		}
		sum = bits.Rem64(high, low, uint64(f))
		a, b = a[count:], b[count:]
	}
	return sum
}
