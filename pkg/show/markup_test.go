package show

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/frame"
)

type saver = func(string, dataframe.DataFrame, ...string)

func saved(t *testing.T, save saver, df dataframe.DataFrame, columns ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tables", "table")
	save(path, df, columns...)
	return string(Must(os.ReadFile(path)))
}

func TestSavedTablesKeepDigitsAndStars(t *testing.T) {
	df := Columns("graph", []string{"[a]", "b|c"}, "sim_rate", []float64{-1e-6 / 3, -0.75}, "settled", []bool{false, true}, "steps", []int{200, 200})
	const latex = `% Needs \usepackage{booktabs}.
\begin{tabular}{lr}
\toprule
graph        &                     sim\_rate \\
\midrule
{[}a]        & ${}^{*}$$-3.33\times10^{-7}$ \\
b\textbar{}c &                       $-0.75$ \\
\bottomrule
\end{tabular}
\par\smallskip{\footnotesize\noindent {*} 1 of 2 simulated rates has not settled`
	const markdown = `| graph |     sim_rate |
|:------|-------------:|
| \[a\] | \* -3.33e-07 |
| b\|c  |        -0.75 |

\* 1 of 2 simulated rates has not settled`
	squeezed := func(text string) string { return strings.ReplaceAll(text, " ", "") }
	if got := saved(t, Format{Digits: 3}.SaveLaTeX, df, "graph", "sim_rate"); !strings.HasPrefix(squeezed(got), squeezed(latex)) {
		t.Errorf("got\n%s", got)
	}
	if got := saved(t, Format{Digits: 3}.SaveMarkdown, df, "graph", "sim_rate"); !strings.HasPrefix(got, markdown) {
		t.Errorf("got\n%s", got)
	}
}

func TestSavedTablesLeaveNothingOut(t *testing.T) {
	long := strings.Repeat("abc", 200)
	df := Tabulate("x", Linspace(1, 500, 500), "text", func(float64) string { return long })
	for i, save := range []saver{SaveLaTeX, SaveMarkdown, Format{Rows: 4}.SaveLaTeX} {
		if count := strings.Count(saved(t, save, df), long); count != 500 {
			t.Errorf("file %d has %d whole rows of 500", i, count)
		}
		if got := saved(t, save, Where(df, func(Row) bool { return false })); !strings.Contains(got, "text") {
			t.Errorf("file %d has no header without rows: %s", i, got)
		}
	}
}

func TestSaveLaTeXWarnsOfOtherScripts(t *testing.T) {
	for name, want := range map[string]string{"Győr, q̃ ≤ ξ₁": "", "東京 東": "characters 京東 in"} {
		text, err := shown(func() { saved(t, SaveLaTeX, Columns("town", []string{name})) })
		if err != nil || !strings.Contains(text, want) || (text == "") != (want == "") {
			t.Errorf("%s gave %q and %v", name, text, err)
		}
	}
}

func TestABadTableLeavesTheOldFile(t *testing.T) {
	path, df := filepath.Join(t.TempDir(), "table.md"), Columns("x", []int{7})
	SaveMarkdown(path, df)
	checkFailures(t, map[string]func(){
		"from the frame": func() { SaveLaTeX(path, frame.Fail(errors.New("from the frame"))) },
		`no column "y"`:  func() { SaveMarkdown(path, df, "x", "y") },
		"no columns":     func() { SaveLaTeX(path, dataframe.DataFrame{}) },
		"Digits 18":      func() { Format{Digits: 18}.SaveMarkdown(path, df) },
		"cannot save":    func() { SaveLaTeX(filepath.Join(path, "below a file"), df) },
	})
	if got := string(Must(os.ReadFile(path))); !strings.Contains(got, "7 |") {
		t.Errorf("the file now holds %q", got)
	}
}
