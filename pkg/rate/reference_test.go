package rate_test

import (
	"fmt"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func TestBoundMatchesReference(t *testing.T) {
	const tolerance = 1e-9
	known := map[string]graphs.Graph{}
	for _, row := range testkit.References(t, "bound.csv") {
		if _, ok := known[row.Graph]; !ok {
			known[row.Graph] = graphs.Parse(row.Graph)
		}
		g, p := known[row.Graph], protocol.Parse(row.Protocol)
		testkit.Close(t, fmt.Sprint(row), testkit.Cell(t, rate.Bound(g, p, row.QTilde), "gap"), row.Gap, tolerance)
		f, err := rate.NewPolynomial(g, p, row.QTilde)
		if err != nil {
			t.Fatal(err)
		}
		testkit.Close(t, fmt.Sprint("polynomial ", row), f.Gap(), row.Gap, tolerance)
		testkit.Close(t, fmt.Sprint("as printed ", row), f.AsPrinted().AsPrinted().Gap(), row.PrintedGap, tolerance)
	}
}

func TestAnyNetworkMatchesReference(t *testing.T) {
	const tolerance = 1e-8
	for _, row := range testkit.References(t, "general.csv") {
		g, p := graphs.Parse(row.Graph), protocol.Parse(row.Protocol)
		bound := rate.Bound(g, p, row.QTilde)
		testkit.Close(t, fmt.Sprint(row), testkit.Cell(t, bound, "gap"), row.Gap, tolerance)
		testkit.Close(t, fmt.Sprint("η₂ ", row), testkit.Cell(t, rate.SecondMoment(g, p, row.QTilde), "gap"), row.Gap, tolerance)
		want := "operator"
		if !strings.HasPrefix(row.Graph, "file:") {
			want = "polynomial/closed-form"
		} else if strings.Contains(row.Graph, "folkman") {
			want = "polynomial/walk-regular"
		}
		if got := bound.Col("method").Elem(0).String(); got != want {
			t.Errorf("%v: the method is %s, want %s", row, got, want)
		}
	}
}
