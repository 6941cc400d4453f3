package tune_test

import (
	"fmt"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/tune"
)

func ExampleOptimum() {
	best := tune.Optimum(graphs.Parse("cayley:4,0,2,1,5,3/2,3,5,4,0,1"), protocol.Bernoulli(0.01))
	fmt.Printf("%.3f %v\n", best.Col("q_tilde").Float(), best.Col("at_boundary"))
	// Output: [0.702] [false]
}
