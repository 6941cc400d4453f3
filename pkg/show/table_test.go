package show

import (
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/output/frame"
	"pushsum/internal/output/notebook"
	"pushsum/pkg/graphs"
)

// shown returns the text that a cell shows, and the error that it fails with.
func shown(cell func()) (string, error) {
	outputs, err := notebook.Capture(cell)
	var lines []string
	for _, out := range outputs {
		lines = append(lines, out.Text)
	}
	return strings.Join(lines, "\n"), err
}

// checkFailures runs cells, each of which must fail with the words of its key.
func checkFailures(t *testing.T, cells map[string]func()) {
	t.Helper()
	for want, cell := range cells {
		if _, err := shown(cell); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBadTablesFailTheCell(t *testing.T) {
	df := Columns("x", []int{1})
	checkFailures(t, map[string]func(){
		"graphs: bad spec": func() { Table(frame.Fail(errors.New("graphs: bad spec"))) },
		`no column "y"`:    func() { Table(df, "y") },
		"Digits 18":        func() { Format{Digits: 18}.Table(df) },
		`"A" is nil`:       func() { Matrix("A", nil) },
		`"B" is nil`:       func() { Matrix("B", (*mat.Dense)(nil)) },
		`"C" is nil`:       func() { Matrix("C", &mat.Dense{}) },
		"no luck":          func() { Must(0, errors.New("no luck")) },
	})
}

func TestLongTablesShowTheirEnds(t *testing.T) {
	text, err := shown(func() { Format{Rows: 8}.Table(Columns("x", Linspace(1, 1000, 1000))) })
	if want := "1000 rows × 1 columns"; err != nil || strings.Join(strings.Fields(text), " ") != "x 1 2 ⋮ 999 1000 "+want {
		t.Errorf("got %q, %v", text, err)
	}
	text, err = shown(func() { Matrix("M", mat.NewDense(500, 500, nil)) })
	if err != nil || !strings.HasSuffix(text, "500 × 500 matrix") || len(text) > 2000 {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestEmptyTablesSaySo(t *testing.T) {
	for want, cell := range map[string]func(){
		"0 rows × 1 columns": func() { Table(NewRows("x").Frame()) },
		"0 rows × 0 columns": func() { Table(frame.Fail(nil)) },
	} {
		if text, err := shown(cell); err != nil || !strings.HasSuffix(text, want) {
			t.Errorf("got %q, %v", text, err)
		}
	}
}

func TestNamesStayTextInHTML(t *testing.T) {
	const name = `</td><script>alert("x")</script> &amp; $y$`
	outputs, err := notebook.Capture(func() {
		Table(Columns(name, []string{name}))
		Text("%s", name)
		CheckTrue(name, true)
	})
	if err != nil || len(outputs) != 3 {
		t.Fatal(outputs, err)
	}
	for _, out := range outputs {
		found := false
		for tokens := html.NewTokenizer(strings.NewReader(out.HTML)); tokens.Next() != html.ErrorToken; {
			token := tokens.Token()
			found = found || token.Type == html.TextToken && strings.HasSuffix(token.Data, name)
			if token.Data == "script" {
				t.Errorf("a name became markup in %s", out.HTML)
			}
		}
		if !found {
			t.Errorf("the name is not text in %s", out.HTML)
		}
	}
}

// Each cell is linked afresh, and these packages' initialisers would slow every one.
func TestLinksNoPlottingOrTemplates(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".", "pushsum/datasets").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, heavy := range []string{"gonum.org/v1/plot", "text/template", "net/http"} {
		if slices.Contains(strings.Fields(string(out)), heavy) {
			t.Errorf("show or datasets imports %s", heavy)
		}
	}
}

func TestLongSpecsKeepTheirSuffixes(t *testing.T) {
	spelled := graphs.FromFrame(graphs.Cycle(200).Edges())
	g := spelled.WithEdge(0, 100, 1).WithWeights(Linspace(1, 2, 201)...).WithoutEdge(3, 4)
	text, err := shown(func() { Table(g.Summary(), "graph") })
	for _, part := range []string{"edges:200:0-1,", "+add:0-100+weights:1,", ",2+remove:3-4"} {
		if err != nil || !strings.Contains(text, part) || len(text) > 600 {
			t.Errorf("got %q and %v, want a short text with %s", text, err, part)
		}
	}
}

func TestWarnShowsTextAndGoesOn(t *testing.T) {
	outputs, err := notebook.Capture(func() { Warn("%s needs %d steps", "<b>", 200) })
	if err != nil || len(outputs) != 1 || outputs[0].Text != "Warning: <b> needs 200 steps" || !strings.Contains(outputs[0].HTML, "&lt;b&gt; needs") {
		t.Errorf("got %+v and %v", outputs, err)
	}
}
