package random

import (
	"math"
	"math/bits"
	"slices"
)

// Below this probability it is cheaper to skip from head to head than to toss
// 64 coins at a time.
const skipBelow = 0.04

// Coins are n independent coins with one probability of heads.
type Coins struct {
	n           int
	probability float64
	meanSkip    float64 // −1/log(1 − probability)
	digits      uint64  // the probability's binary digits, which fit if it is skipBelow or more
}

// NewCoins returns n coins, for a probability in (0, 1].
func NewCoins(n int, probability float64) Coins {
	c := Coins{n: n, probability: probability, meanSkip: -1 / math.Log1p(-probability)}
	if probability < 1 {
		c.digits = uint64(probability * 0x1p64)
	}
	return c
}

// Room returns a number of heads that a toss exceeds less than once in 10²⁰ times.
func (c Coins) Room() int {
	mean := float64(c.n) * c.probability
	return min(c.n, int(mean+10*math.Sqrt(mean))+40)
}

// Toss returns the coins that fall heads, in increasing order, in the storage of
// buffer. Its cost is proportional to their number.
func (c Coins) Toss(s *Source, buffer []int32) []int32 {
	heads := buffer[:0]
	if c.probability < skipBelow {
		// The number of tails before a head is geometric: an exponential, rounded down.
		for next := 0; ; next++ {
			skip := s.rand.ExpFloat64() * c.meanSkip
			if !(skip < float64(c.n-next)) {
				return heads
			}
			next += int(skip)
			heads = append(heads, int32(next))
		}
	}
	for first := 0; first < c.n; first += 64 {
		word := c.word(s, math.MaxUint64>>max(0, first+64-c.n))
		known, found := len(heads), bits.OnesCount64(word)
		heads = slices.Grow(heads, found)[:known+found]
		for i := known; i < len(heads); i++ {
			heads[i] = int32(first + bits.TrailingZeros64(word))
			word &= word - 1
		}
	}
	return heads
}

// word tosses the coins whose bits are set in open. Each compares a uniform
// number with the probability, digit by digit, until the two differ.
func (c Coins) word(s *Source, open uint64) (heads uint64) {
	if c.probability == 1 {
		return open
	}
	for digits := c.digits; digits != 0 && open != 0; digits <<= 1 {
		decided := open & s.pcg.Uint64()
		heads |= decided & uint64(int64(digits)>>63)
		open &^= decided
	}
	return heads
}
