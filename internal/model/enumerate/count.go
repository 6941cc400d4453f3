package enumerate

import (
	"context"
	"math"

	"pushsum/internal/model/rule"
)

// Count returns the number of ways in which a whole step can go, if each message can end in so many ways.
func Count(ctx context.Context, st *rule.Stage, fates float64) (float64, error) {
	step, sum, product := st.NewStep(), 0.0, 1.0
	for actor := range st.Actors() {
		ways := 0.0
		err := step.Skim(ctx, actor, func(o rule.Outcome) error {
			ways += math.Pow(fates, float64(len(o.Messages)))
			return nil
		})
		if err != nil {
			return 0, err
		}
		sum, product = sum+ways, product*ways
		if far := float64(1 << 40); st.Together() && product > far || sum > 2*rule.MaxOutcomes {
			return math.Inf(1), nil // listing the rest would only delay a refusal
		}
	}
	if st.Together() {
		return product, nil
	}
	return sum, nil
}
