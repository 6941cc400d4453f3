//go:build linux || darwin

package e2e

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/cli/sheets"
)

// mistakes are slips that a student could make. Each changes a piece of an
// exercise's solution, and the exercise's check must call the result wrong.
var mistakes = []struct{ exercise, what, right, wrong string }{
	{"1.1", "reads the sender again", "x[to] += amount", "x[to] += qTilde * x[from]"},
	{"1.1", "keeps the share", "amount := qTilde *", "amount := (1 - qTilde) *"},
	{"1.2", "passes on what just came", "next[to] += qTilde * x[from]", "next[to] += qTilde * next[from] / (1 - qTilde)"},
	{"1.2", "changes its argument", "next := slices.Clone(x)", "next := x"},
	{"1.3", "forgets the weights", "floats.Div(x, w)", ""},
	{"1.3", "transposes", "v.MulVec(a, v)", "v.MulVec(a.T(), v)"},
	{"1.4", "sends one way round", "+ 2*rng.IntN(2)", "+ 2"},
	{"1.4", "sends to anyone", "n - 1 + 2*rng.IntN(2)", "1 + rng.IntN(n-1)"},
	{"1.4", "leaves the weight behind", "send(w, from, to, qTilde)", ""},
	{"1.4", "always sends half", "n := len(x)\n", "n, qTilde := len(x), 0.5\n"},
	{"1.5", "stays in base 10", "math.Ln10 * ", ""},
	{"1.5", "keeps the start", "middle := last / 2", "middle := 0"},
	{"2.1", "cancels", "2 * sine * sine", "(1 - math.Cos(2*math.Asin(sine)))"},
	{"2.1", "takes the shortest side", "slices.Max(sides)", "slices.Min(sides)"},
	{"2.2", "assumes symmetry", "walk.At(j, i)/", "walk.At(i, j)/"},
	{"2.2", "computes the adjoint", "Product(a, x, a.T())", "Product(a.T(), x, a)"},
	{"2.3", "miscounts N", "len(nu) + 1", "len(nu)"},
	{"2.3", "sums too late", "(n*n)*sum", "(n*n)*(floats.Sum(mu)+0*sum)"},
	{"2.4", "starts below a pole", "low := slices.Max(delta)", "low := slices.Min(delta)"},
	{"2.4", "stops at 1", "high := low + floats.Sum(s)", "high := 1.0"},
	{"2.5", "gives the limit", "return nu / (nu*nu - nu + 2)", "return 0.5 + 0*nu"},
	{"3.1", "repeats recipients", "list[place]", "list[(place+rng.IntN(4))%4]"},
	{"3.1", "never varies the senders", "rng.Perm(g.N())[:m]", "rng.Perm(m)"},
	{"3.2", "confuses the two shares", "q2 := qTilde * qTilde * u", "q2 := qTilde * qTilde"},
	{"3.3", "takes senders as independent", "alpha: (m - 1) / (n - 1)", "alpha: m / n"},
	{"3.3", "is right only at both ends", "d * (k - 1) / (k * (d - 1))", "(k - 1) / (d - 1)"},
	{"3.4", "gives all senders one choice", "choices[picks[s]]", "choices[picks[0*s]]"},
	{"3.5", "returns the gap", `f.r2)), "rate")`, `f.r2)), "gap")`},
	{"3.5", "does not tune", "tune.Optimum(g, protocol.FromMoments(f.u, f.alpha, f.beta, f.r2))",
		"rate.Bound(g, protocol.FromMoments(f.u, f.alpha, f.beta, f.r2), 0.5)"},
	{"3.6", "repeats recipients", "left = slices.Delete(left, place, place+1)", ""},
	{"3.6", "lets every vertex send", "protocol.OneVertex", "protocol.EachVertex"},
	{"3.6", "does not split the share", "1/float64(k)", "1"},
	{"3.6", "never picks the last neighbour first", "s.Choose(len(left))", "s.Choose(max(1, len(left)-1))"},
}

type sheetCell struct {
	Type     string `json:"cell_type"`
	Source   []string
	Metadata struct {
		Nbgrader struct{ Grade, Solution bool }
	}
	Outputs []struct {
		Data struct {
			Text []string `json:"text/plain"`
		}
	}
}

func readCells(t *testing.T, path string) []sheetCell {
	t.Helper()
	var notebook struct{ Cells []sheetCell }
	check(t, json.Unmarshal([]byte(read(t, path)), &notebook))
	return notebook.Cells
}

// sheetCode is a sheet's Go: the cells that are given, and an answer and a check for each exercise.
type sheetCode struct {
	given, answers, checks []string
	hints                  int
}

func readSheet(t *testing.T, path string) (s sheetCode) {
	t.Helper()
	for _, cell := range readCells(t, path) {
		switch source, role := strings.Join(cell.Source, ""), cell.Metadata.Nbgrader; {
		case cell.Type != "code":
			s.hints += strings.Count(source, "<summary>Hint</summary>")
		case role.Solution:
			s.answers = append(s.answers, source)
		case role.Grade:
			s.checks = append(s.checks, strings.TrimPrefix(source, "%%\n"))
		default:
			s.given = append(s.given, source)
		}
	}
	return s
}

// `go run . exercises` mends what this finds.
func TestSheetsMatchTheirSolutions(t *testing.T) {
	plan, err := sheets.Plan([]string{inClone(t, "notebooks/solutions")}, inClone(t, "notebooks/exercises"))
	check(t, err)
	for _, sheet := range plan {
		if sheet.State != sheets.Current {
			t.Fatalf("%s is %s", sheet.Path, sheet.State)
		}
		if s := readSheet(t, sheet.Path); s.hints != len(s.answers) || len(s.checks) != len(s.answers) {
			t.Errorf("%s has %d stubs, %d hints and %d checks", sheet.Path, len(s.answers), s.hints, len(s.checks))
		}
	}
	if present := glob(t, "notebooks/exercises/*.ipynb"); len(present) != len(plan) {
		t.Errorf("there are %d solutions for the sheets %v", len(plan), present)
	}
}

// A trial is a cell that declares answers and checks them, with the verdicts that are due.
type trial struct {
	what            string
	answers, checks []string
	verdict         string
}

func trialsFor(t *testing.T, solved, untouched sheetCode) []trial {
	t.Helper()
	trials := []trial{
		{"untouched", untouched.answers, untouched.checks, "not attempted"},
		{"solved", solved.answers, solved.checks, "right"},
	}
	for i, exercise := range solved.checks {
		before := len(trials)
		for _, m := range mistakes {
			if !strings.Contains(exercise, `"Exercise `+m.exercise+`"`) {
				continue
			}
			answers := slices.Clone(solved.answers)
			if answers[i] = strings.Replace(answers[i], m.right, m.wrong, 1); answers[i] == solved.answers[i] {
				t.Fatalf("the solution of %s no longer holds %q", m.exercise, m.right)
			}
			trials = append(trials, trial{m.exercise + " " + m.what, answers, []string{exercise}, "wrong"})
		}
		if len(trials) == before {
			t.Errorf("no mistake is tried on the sheet's exercise %d", i+1)
		}
	}
	return trials
}

func TestChecksGiveTheRightVerdicts(t *testing.T) {
	for _, path := range glob(t, "notebooks/solutions/*.ipynb") {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			solved, dir := readSheet(t, inClone(t, path)), t.TempDir()
			trials := trialsFor(t, solved, readSheet(t, inClone(t, "notebooks/exercises", name)))
			cells := slices.Clone(solved.given)
			for _, trial := range trials {
				cells = append(cells, strings.Join(slices.Concat(trial.answers, []string{"%%"}, trial.checks), "\n"))
			}
			// A wrong answer fails its cell, and the run must go on.
			notebook := filepath.Join(dir, name)
			writeNotebook(t, notebook, cells...)
			write(t, notebook, strings.ReplaceAll(read(t, notebook), `"metadata":{}`, `"metadata":{"tags":["raises-exception"]}`))
			succeed(t, pushsum(t, dir, "run", name))

			for i, cell := range readCells(t, filepath.Join(dir, "out", name))[len(solved.given):] {
				var shown []string
				for _, output := range cell.Outputs {
					shown = append(shown, output.Data.Text...)
				}
				said, trial := strings.Join(shown, "\n"), trials[i]
				if strings.Count(said, ": "+trial.verdict) != len(trial.checks) || strings.Contains(said, "panicked") {
					t.Errorf("%s: want %q from %d checks, got\n%s", trial.what, trial.verdict, len(trial.checks), said)
				}
			}
		})
	}
}
