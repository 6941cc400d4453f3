package network

import (
	"math"
	"strconv"
	"strings"
)

// CutSuffix splits off the last suffix of a spec, if it is one that any graph may have.
func CutSuffix(spec string) (rest, suffix string, found bool) {
	for plus := len(spec); ; {
		if plus = strings.LastIndexByte(spec[:plus], '+'); plus < 0 {
			return spec, "", false
		}
		suffix = spec[plus:]
		if len(suffix) > 1 && suffix[1] >= '0' && suffix[1] <= '9' { // a number's own sign, as in 1e+06
			continue
		}
		if suffix == LargestSuffix || suffix == TransitiveSuffix || isEdit(suffix) {
			return spec[:plus], suffix, true
		}
		return spec, "", false
	}
}

func isEdit(suffix string) bool {
	for _, start := range [...]string{WeightsSuffix, AddSuffix, RemoveSuffix} {
		if strings.HasPrefix(suffix, start) {
			return !strings.ContainsAny(suffix, `#/\`) // with these it is a part of a file's path
		}
	}
	return false
}

// AppendNumber writes x exactly, and with no plus sign, which in a spec begins a suffix.
func AppendNumber(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1:
		return strconv.AppendFloat(text, x, 'g', -1, 64)
	case size < 1e21:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return append(text, strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "+", "", 1)...)
}
