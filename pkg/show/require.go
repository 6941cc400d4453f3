package show

import (
	"fmt"

	"pushsum/internal/output/notebook"
)

// Require fails the cell with a sentence, formatted as by [fmt.Sprintf], unless
// the condition is met. It guards a notebook's input, and unlike a check it shows nothing otherwise.
func Require(met bool, format string, values ...any) {
	if !met {
		notebook.Fail(fmt.Errorf(format, values...))
	}
}
