package moment

import (
	"math"

	"pushsum/internal/base/progress"
)

const countdownSteps = 100

// A countdown shows how many of the digits from 1 down to a goal an error has lost.
type countdown struct {
	*progress.Bar
	goal  float64
	shown int64
}

func startCountdown(label string, goal float64) *countdown {
	return &countdown{Bar: progress.Start(label, countdownSteps), goal: goal}
}

func (c *countdown) report(left float64) {
	if done := min(countdownSteps, countdownSteps*math.Log(left)/math.Log(c.goal)); done >= float64(c.shown+1) {
		c.Add(int64(done) - c.shown)
		c.shown = int64(done)
	}
}
