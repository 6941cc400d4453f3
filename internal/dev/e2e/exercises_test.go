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

// A change replaces a piece of an exercise's solution.
type change struct{ exercise, what, from, to string }

// mistakes are slips that a student could make, and that the exercise's check must call wrong.
var mistakes = []change{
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
	{"4.1", "answers another neighbour", "s.Send(callee, v, 1)", "s.Send(s.Neighbour(v), v, 1)"},
	{"4.1", "ignores the weights", "s.Neighbour(v)", "s.Neighbours(v)[s.Choose(len(s.Neighbours(v)))]"},
	{"4.1", "draws an edge", "OneVertex(\"call\", func(s *protocol.Step, v int) {\n\t\tcallee := s.Neighbour(v)", `OneEdge("call", func(s *protocol.Step, v, callee int) {`},
	{"4.2", "flips a coin for each way", "s.Send(b, a, part)", "if s.Flip(p) { s.Send(b, a, part) }"},
	{"4.2", "takes the smaller degree", "1+max(", "1+min("},
	{"4.2", "is down with probability p", "s.Flip(p)", "p == 1 || s.Flip(1-p)"},
	{"4.2", "lets one edge act", "protocol.EachEdge", "protocol.OneEdge"},
	{"4.3", "favours the door too little", "s.Flip(0.7)", "s.Flip(0.1)"},
	{"4.3", "goes through the wall", "(v == k-1 || v == k)", "true"},
	{"4.3", "adds messages", "s.Send(v, 2*k-1-v, 1)", "s.Send(v, 2*k-1-v, 0.8); s.Send(v, s.Neighbour(v), 0.2)"},
	{"4.3", "never tells the rooms", "s.Flip(0.7)", "true"},
	{"4.4", "is sync", "all := s.Neighbours(v)", "all := []int{s.Neighbour(v)}"},
	{"4.4", "is ratio consensus", "float64(len(all))", "float64(len(all)+1)"},
	{"4.4", "lets one vertex act", "protocol.EachVertex", "protocol.OneVertex"},
	{"4.4", "joins the leaves", "all := s.Neighbours(v)", "all := append(s.Neighbours(0), 0)"},
}

// otherWays are right answers too, since the fourth sheet grades a protocol by what it does.
var otherWays = []change{
	{"4.1", "tosses for who speaks first", "s.Send(v, callee, 1)", "if s.Flip(0.5) { v, callee = callee, v }; s.Send(v, callee, 1)"},
	{"4.2", "lets each vertex see to its later neighbours", "EachEdge(fmt.Sprint(\"flaky-\", p), func(s *protocol.Step, a, b int) {\n\t\tif s.Flip(p) {",
		`EachVertex("links", func(s *protocol.Step, a int) { for _, b := range s.Neighbours(a) { if b < a || !s.Flip(p) { continue }`},
	{"4.3", "lets the others save messages for the door", "if (v == k-1 || v == k) && s.Flip(0.7) {\n\t\t\ts.Send(v, 2*k-1-v, 1)\n\t\t} else {",
		"if v == k-1 || v == k { s.Send(v, 2*k-1-v, 0.7); s.Send(v, s.Neighbour(v), 0.3) } else if s.Flip(0.8) {"},
	{"4.4", "holds a little back", "1/float64(len(all))", "0.9/float64(len(all))"},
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
			HTML []string `json:"text/html"`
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
		if opening := strings.Join(readCells(t, sheet.Path)[0].Source, ""); !strings.Contains(opening, "set-up cell") {
			t.Errorf("%s does not say to run its set-up first", sheet.Path)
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
		try := func(changes []change, verdict string) (tried []trial) {
			for _, c := range changes {
				if !strings.Contains(exercise, `"Exercise `+c.exercise+`"`) {
					continue
				}
				answers := slices.Clone(solved.answers)
				if answers[i] = strings.Replace(answers[i], c.from, c.to, 1); answers[i] == solved.answers[i] {
					t.Fatalf("the solution of %s no longer holds %q", c.exercise, c.from)
				}
				tried = append(tried, trial{c.exercise + " " + c.what, answers, []string{exercise}, verdict})
			}
			return tried
		}
		wrong := try(mistakes, "wrong")
		if len(wrong) == 0 {
			t.Errorf("no mistake is tried on the sheet's exercise %d", i+1)
		}
		trials = slices.Concat(trials, wrong, try(otherWays, "right"))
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
				t.Logf("%s: %s", trial.what, said)
				if strings.Count(said, ": "+trial.verdict) != len(trial.checks) || strings.Contains(said, "panicked") {
					t.Errorf("%s: want %q from %d checks, got\n%s", trial.what, trial.verdict, len(trial.checks), said)
				}
			}
		})
	}
}
