package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// ticks returns about the wanted number of labelled ticks, at their positions in [0, 1].
func (s scale) ticks(wanted int) []plot.Tick {
	var ticks []plot.Tick
	switch {
	case s.Categories != nil:
		for i := 0; i < len(s.Categories); i += (len(s.Categories) + wanted - 1) / wanted {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: s.Categories[i]})
		}
	case s.Log && s.high-s.low >= 0.7:
		ticks = s.logTicks(wanted)
	default:
		ticks = linearTicks(s.value(s.low), s.value(s.high), wanted, s.whole)
	}
	const slack = 1e-9
	for i := range ticks {
		ticks[i].Value = s.unit(ticks[i].Value)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return !(t.Value >= -slack && t.Value <= 1+slack) })
}

// linearTicks are the multiples of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64, wanted int, whole bool) []plot.Tick {
	rough := min(high/float64(wanted)-low/float64(wanted), 1e308)
	if whole && high-low > 1 {
		rough = max(rough, 1)
	}
	if !(rough > 1e-320) {
		return nil
	}
	exponent := int(math.Floor(math.Log10(rough)))
	multiple := 10.0
	for _, m := range []float64{5, 2, 1} {
		if decimal(m, exponent) >= 0.9*rough {
			multiple = m
		}
	}
	if multiple == 10 {
		multiple, exponent = 1, exponent+1
	}
	step, size := decimal(multiple, exponent), max(math.Abs(low), math.Abs(high))
	var ticks []plot.Tick
	for i := range 2*wanted + 2 {
		value := decimal((math.Floor(low/step)+float64(i))*multiple, exponent)
		label := scientific(value)
		if size >= 1e-3 && size < 1e6 {
			label = strconv.FormatFloat(value, 'f', max(0, -exponent), 64)
		}
		if value == 0 {
			label = "0"
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: withMinus(label)})
	}
	return ticks
}

// logTicks mark powers of ten, with minor ticks between when they are few.
func (s scale) logTicks(wanted int) []plot.Tick {
	first, last := int(math.Floor(min(s.sign*s.low, s.sign*s.high))), int(math.Ceil(max(s.sign*s.low, s.sign*s.high)))
	decades := s.high - s.low
	stride := 1000
	for _, candidate := range []int{500, 200, 100, 50, 20, 10, 5, 3, 2, 1} {
		if float64(candidate*wanted) >= decades {
			stride = candidate
		}
	}
	var ticks []plot.Tick
	for exponent := first; exponent <= last; exponent++ {
		for m := 1.0; m < 10 && exponent%stride == 0 && (m == 1 || stride == 1); m++ {
			tick := plot.Tick{Value: decimal(s.sign*m, exponent)}
			if m == 1 || (m == 2 || m == 5) && 3*decades <= float64(wanted) {
				tick.Label = withMinus(strings.Replace(scientific(tick.Value), "1×", "", 1))
				if first >= -4 && last <= 4 {
					tick.Label = withMinus(strconv.FormatFloat(tick.Value, 'f', -1, 64))
				}
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// decimal returns the float nearest to the whole number m times 10^exponent.
func decimal(m float64, exponent int) float64 {
	// An overflow gives an infinity, which has no place on an axis.
	x, _ := strconv.ParseFloat(strconv.FormatFloat(m, 'f', 0, 64)+"e"+strconv.Itoa(exponent), 64)
	return x
}

// scientific writes x as 2.5×10⁻⁴.
func scientific(x float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	raised := strings.Map(func(r rune) rune { return []rune(superscripts)[strings.IndexRune("0123456789-", r)] }, strconv.Itoa(power))
	return mantissa + "×10" + raised
}

func withMinus(number string) string { return strings.Replace(number, "-", "−", 1) }
