package graphs_test

import (
	"fmt"

	"pushsum/pkg/graphs"
)

func ExampleParse() {
	g := graphs.Parse("torus:5x6x7")
	fmt.Println(g, g.N(), g.Degree())
	fmt.Println(graphs.Parse("paley:7").Err())
	// Output:
	// torus:5x6x7 210 6
	// graphs: paley:7: the order must be a prime that leaves 1 when divided by 4, such as 5, 13, 17 or 29
}

func ExampleGraph_Spectrum() {
	spectrum := graphs.Petersen().Spectrum()
	fmt.Printf("%.4f %v\n", spectrum.Col("lambda").Float(), spectrum.Col("multiplicity"))
	// Output: [1.0000 0.3333 -0.6667] [1 5 4]
}

func ExampleRandomSymmetricCayley() {
	g := graphs.RandomSymmetricCayley(5, 2, 1)
	fmt.Println(g, g.N())
	// Output: cayley:1,0,4,2,3/2,1,0,3,4 120
}
