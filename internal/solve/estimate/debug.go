package estimate

import (
	"fmt"
	"os"
)

var debug = os.Getenv("DBG") != ""

func debugf(f string, a ...any) {
	if debug {
		fmt.Printf(f+"\n", a...)
	}
}
func env(n string, d float64) float64 {
	fmt.Sscan(os.Getenv(n), &d)
	return d
}
