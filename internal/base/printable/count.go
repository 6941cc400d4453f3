package printable

import "fmt"

// Count returns a number and its noun, as in "1 edge" or "2 edges".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
