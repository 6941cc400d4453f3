package rate_test

import (
	"fmt"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func ExampleBound() {
	bound := rate.Bound(graphs.Torus(5, 6, 7), protocol.Bernoulli(0.01), 0.1)
	fmt.Printf("%.2e %v\n", bound.Col("rate").Float(), bound.Col("method"))
	// Output: [-7.34e-04] [polynomial/closed-form]
}

func ExampleNewSolver() {
	solver, err := rate.NewSolver(graphs.Star(5), protocol.Sync())
	if err != nil {
		fmt.Println(err)
		return
	}
	point, err := solver.At(0.25)
	fmt.Printf("%s %.4f %v\n", solver.Method(), point.Gap, err)
	// Output: operator 0.4375 <nil>
}

func ExamplePolynomial_AsPrinted() {
	f, err := rate.NewPolynomial(graphs.Complete(4), protocol.Bernoulli(1), 0.5)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.4f %.4f\n", f.Gap(), f.AsPrinted().Gap())
	// Output: 0.8889 0.8056
}

func ExampleStepsTo() {
	steps := rate.StepsTo(graphs.Complete(4), protocol.Bernoulli(1), 0.5, 2e-6)
	fmt.Println(steps.Col("steps_typical").Float(), steps.Col("steps_needed").Float())
	// Output: [6] [7]
}
