package protocol

import (
	"errors"
	"fmt"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/model"
)

// Mixture returns the protocol in which each step is one of ps[i] with
// probabilities[i], drawn afresh and for the whole network at once. The
// probabilities must add up to 1, to within 1e-6. Each protocol keeps its own loss
// and shares. The spec is as in "mixture:(sync+loss:0.1)*0.3/(async)*0.7".
func Mixture(probabilities []float64, ps ...Protocol) Protocol {
	parts := make([]model.Handle, len(ps))
	for i, p := range ps {
		parts[i] = model.Handle(p)
	}
	return Protocol(model.Mixture(probabilities, parts))
}

func init() {
	register("mixture:(spec)*p/(spec)*p/…", "mixture:(sync+loss:0.1)*0.3/(async)*0.7", readMixture)
}

func readMixture(arguments string) (Protocol, error) {
	var parts []Protocol
	var probabilities []float64
	for more := true; more; {
		spec, rest, err := cutBrackets(strings.TrimSpace(arguments))
		if err != nil {
			return Protocol{}, err
		}
		rest, arguments, more = strings.Cut(rest, "/")
		chance, ok := strings.CutPrefix(strings.TrimSpace(rest), "*")
		if !ok {
			return Protocol{}, fmt.Errorf("%q has no probability", printable.Shorten(spec))
		}
		p, err := readNumber(chance)
		if err != nil {
			return Protocol{}, err
		}
		parts, probabilities = append(parts, Parse(spec)), append(probabilities, p)
	}
	return Mixture(probabilities, parts...), nil
}

// cutBrackets returns what is inside the brackets that text starts with, and what follows them.
func cutBrackets(text string) (inside, rest string, err error) {
	if !strings.HasPrefix(text, "(") {
		return "", "", errors.New("each protocol must be in brackets")
	}
	for at, depth := range depths(text) {
		if depth > model.MaxNesting {
			return "", "", fmt.Errorf("the brackets are over %d deep", model.MaxNesting)
		} else if depth == 0 {
			return text[1:at], text[at+1:], nil
		}
	}
	return "", "", errors.New("a bracket is not closed")
}
