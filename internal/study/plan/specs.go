package plan

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Placeholder marks where Specs puts each value.
const Placeholder = "{}"

// Specs returns the pattern once for each value, with the value in place of
// every Placeholder.
func Specs[T int | float64](pattern string, values []T) []string {
	specs := make([]string, len(values))
	for i, value := range values {
		text := fmt.Sprint(value)
		if x := float64(value); x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			text = strconv.FormatInt(int64(value), 10) // a size, so not 1e+06
		}
		specs[i] = strings.ReplaceAll(pattern, Placeholder, text)
	}
	return specs
}
