package study_test

import (
	"fmt"

	"pushsum/pkg/study"
)

func ExampleRun() {
	df := study.Run(study.Plan{
		Graphs:    []string{"petersen", "torus:5x6x7"},
		Protocols: []string{"sync"},
		QTilde:    []float64{0.5},
		Best:      true,
	})
	for _, row := range df.Maps() {
		fmt.Printf("%-11s q̃ = %.3f  rate = %.4f  best = %v\n", row["graph"], row["q_tilde"], row["rate"], row["best"])
	}
	// Output:
	// petersen    q̃ = 0.500  rate = -0.2826  best = false
	// petersen    q̃ = 0.620  rate = -0.3019  best = true
	// torus:5x6x7 q̃ = 0.500  rate = -0.0643  best = false
	// torus:5x6x7 q̃ = 0.831  rate = -0.1019  best = true
}

func ExamplePlan_Check() {
	fmt.Println(study.Plan{Graphs: []string{"petersen"}, Protocols: []string{"sync"}, QTilde: []float64{50}}.Check())
	// Output: study: q_tilde must be in (0, 1], got 50
}

func ExampleLinear() {
	fmt.Println(study.Linear(0.1, 0.5, 5))
	// Output: [0.1 0.2 0.3 0.4 0.5]
}

func ExampleRandom() {
	fmt.Printf("%.4f\n", study.Random(0, 1, 3, 1))
	// Output: [0.8656 0.2496 0.8299]
}

func ExampleSpecs() {
	fmt.Println(study.Specs("torus:{}x{}", 8, 16))
	fmt.Println(study.Specs("bernoulli:{}", study.Logarithmic(0.001, 1, 4)...))
	// Output:
	// [torus:8x8 torus:16x16]
	// [bernoulli:0.001 bernoulli:0.01 bernoulli:0.1 bernoulli:1]
}
