package show_test

import (
	"log"
	"math"
	"os"

	"gonum.org/v1/gonum/mat"

	"pushsum/pkg/show"
)

func ExampleTable() {
	gaps := show.Tabulate("n", []int{10, 10000}, "nu2", func(n int) float64 {
		return 2 * math.Pow(math.Sin(math.Pi/float64(n)), 2)
	})
	show.Table(gaps)
	// Output:
	//     n          nu2
	//    10     0.190983
	// 10000  1.97392e-07
}

func ExampleMatrix() {
	show.Matrix("A", mat.NewDense(2, 2, []float64{0.75, 0, 0.25, 1}))
	// Output:
	// A     0  1
	// 0  0.75  0
	// 1  0.25  1
}

func ExampleStack() {
	rows := show.NewRows("protocol", "u")
	rows.Add("sync", 1)
	rows.Add("async", 0.1)
	df := show.Stack(rows.Frame(), show.Columns("protocol", []string{"pairwise"}))
	show.Table(show.With(df, "steps", func(r show.Row) float64 { return 1 / r.Float("u") }))
	// Output:
	// protocol    u  steps
	// sync        1      1
	// async     0.1     10
	// pairwise  NaN    NaN
}

func ExampleCheckEqual() {
	show.CheckEqual("π is about 355/113", math.Pi, 355.0/113, 1e-6)
	// Output:
	// ✓ π is about 355/113: 3.14159265359 and 3.14159292035: relative difference 8.5e-08, tolerance 1e-06
}

func ExampleExercise() {
	half := func(x float64) float64 { panic(show.ErrNotAttempted) }
	grade := func(g *show.Grader) { g.Equal("That is not half of 3.", half(3), 1.5, 1e-12) }
	show.Exercise("Exercise 1", grade)

	half = func(x float64) float64 { return x / 2 }
	show.Exercise("Exercise 1", grade)
	// Output:
	// ○ Exercise 1: not attempted
	// ✓ Exercise 1: right
}

func ExampleExplore() {
	show.Explore(func(c *show.Controls) {
		show.Text("A sender keeps %.2f.", 1-c.Slider("q̃", 0, 1, 0.25))
	})
	// Output:
	// q̃ = 0.25: Run this cell in JupyterLab to move the controls.
	// A sender keeps 0.75.
}

func ExampleWriteCSV() {
	df := show.Columns("name", []string{"gateway", "=A1"}, "rate", []float64{-3.2e-7, -1})
	if err := show.WriteCSV(os.Stdout, df); err != nil {
		log.Fatal(err)
	}
	// Output:
	// name,rate
	// gateway,-3.2e-07
	// '=A1,-1.0
}

func ExampleGroup() {
	df := show.Columns("graph", []string{"ring", "ring", "star", "star"}, "q_tilde", []float64{0.3, 0.6, 0.3, 0.6}, "gap", []float64{2e-7, 4e-7, 0.2, 0.1})
	show.Table(show.Group(show.Sort(df, "-gap"), []string{"graph"}, "first:q_tilde", "max:gap", "count"))
	show.Table(show.Pivot(df, []string{"graph"}, "q_tilde", "gap"))
	// Output:
	// graph  q_tilde_first  gap_max  count
	// star             0.3      0.2      2
	// ring             0.6    4e-07      2
	// graph    0.3    0.6
	// ring   2e-07  4e-07
	// star     0.2    0.1
}
