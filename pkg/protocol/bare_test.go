package protocol

import (
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

func TestImpossibleMomentsAreRefused(t *testing.T) {
	for spec, mention := range map[string]string{
		"moments:0.1,0,0.5,1":   "at most 1",
		"moments:0.9,0.9,0,0.5": "at least u and α",
		"moments:0.1,0.9,0,0.5": "at least u and α",
		"moments:0.1,0,0.9,0.2": "at most 3·r²",
		"moments:0.5,0.1,0,1":   "α must be at least 0.444",
	} {
		testkit.Refused(t, Parse(spec).Check(graphs.Petersen()), "protocol:", spec, mention)
	}
	testkit.Refused(t, FromMoments(0.75, 0.6, 0, 1).Check(graphs.Complete(2)), "2 − 1/u")
	testkit.Refused(t, FromMoments(0.1, 0, 0.5, 0.7).Check(graphs.Star(5)), "at vertex 0", "at most 1")
}
