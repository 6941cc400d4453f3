package protocol_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func ExampleParse() {
	fmt.Println(protocol.Parse("bernoulli:0.10+loss:0.2"))
	fmt.Println(protocol.Parse("bernoulli:2").Err())
	// Output:
	// bernoulli:0.1+loss:0.2
	// protocol: bernoulli has ρ = 2; it must be in (0, 1]
}

func ExampleSenders() {
	// The even and the odd vertices of a ring take turns at random.
	fmt.Println(protocol.Senders([][]int{{0, 2}, {1, 3}}, []float64{0.5, 0.5}))
	// Output: senders:0,2*0.5/1,3*0.5
}

func ExampleFromMoments() {
	// One random vertex of ten splits q̃ among its three neighbours.
	g, own := graphs.Petersen(), protocol.FromMoments(0.1, 0, 1, 1.0/3)
	fmt.Printf("%.6f\n", rate.Bound(g, own, 0.5).Col("gap").Float())
	fmt.Printf("%.6f\n", rate.Bound(g, protocol.Mix(0), 0.5).Col("gap").Float())
	// Output:
	// [0.059175]
	// [0.059175]
}

func ExampleProtocol_Moments() {
	moments := protocol.Bernoulli(0.5).Moments(graphs.Cycle(8))
	for _, name := range []string{"u", "alpha", "beta", "r2"} {
		fmt.Printf("%s = %.4f\n", name, moments.Col(name).Float()[0])
	}
	// Output:
	// u = 0.7500
	// alpha = 0.7500
	// beta = 0.3333
	// r2 = 0.8333
}

func ExampleProtocol_Outcomes() {
	err := protocol.Async().Outcomes(graphs.Complete(2), 0.25, func(probability float64, a *mat.Dense) {
		fmt.Println(probability, a.RawRowView(0), a.RawRowView(1))
	})
	fmt.Println(err)
	// Output:
	// 0.5 [0.75 0] [0.25 1]
	// 0.5 [1 0.25] [0 0.75]
	// <nil>
}
