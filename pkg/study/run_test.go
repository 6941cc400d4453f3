package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/dev/pyenv"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

const s6 = "cayley:4,0,2,1,5,3/2,3,5,4,0,1"

// everyRoute has a closed form, Lanczos, a tested graph and the operator.
func everyRoute() study.Plan {
	return study.Plan{
		Graphs:    []string{"torus:3x4", "cayley:2,0,1,3,4/0,3,2,4,1", "edges:5:0-1,1-2,2-3,3-4,0-4", "grid:3x3"},
		Protocols: []string{"async", "bernoulli:0.1"}, QTilde: []float64{0.7, 1e-7, 0.2}, Best: true,
		Simulate: &study.Simulation{Steps: 300, Replicas: 3}, Seed: 5,
	}
}

func TestEachRowSaysHowToReproduceIt(t *testing.T) {
	df := study.Run(everyRoute())
	if df.Err != nil || df.Nrow() != 32 {
		t.Fatalf("got %d rows and %v", df.Nrow(), df.Err)
	}
	for _, row := range df.Maps() {
		g, p, qTilde := graphs.Parse(row["graph"].(string)), protocol.Parse(row["protocol"].(string)), row["q_tilde"].(float64)
		bound := rate.Bound(g, p, qTilde)
		if row["best"].(bool) {
			bound = tune.Optimum(g, p).Drop("evaluations")
		}
		simulated := sim.Rate(g, p, qTilde, sim.Settings{Steps: 300, Replicas: 3, Seed: row["seed"].(int)}).Rename("sim_rate", "rate")
		for _, other := range []dataframe.DataFrame{bound, simulated} {
			if other.Err != nil {
				t.Fatal(other.Err)
			}
			for name, want := range other.Maps()[0] {
				if row[name] != want {
					t.Errorf("%v, %v, q̃ = %v: %s is %v, and %v from a direct call", g, p, qTilde, name, row[name], want)
				}
			}
		}
	}
	if seeds := slices.Compact(slices.Sorted(slices.Values(df.Col("seed").Records()))); len(seeds) != 32 {
		t.Errorf("32 points have %d seeds", len(seeds))
	}
}

func TestABestShareOfOneIsSimulatedWhereTheProtocolAllows(t *testing.T) {
	p := study.Plan{Graphs: []string{"complete:2"}, Protocols: []string{"async+shares:0.3,0.3", "ratio", "async"}, Best: true, Simulate: &study.Simulation{Steps: 100}}
	df := study.Run(p, study.Settings{Quiet: true})
	rates, reasons := testkit.Column(t, df, "sim_rate"), df.Col("error").Records()
	if shares := testkit.Column(t, df, "q_tilde"); !slices.Equal(shares, []float64{1, 1, 1}) {
		t.Fatalf("the best shares are %v", shares)
	}
	testkit.Close(t, "a step that keeps 0.7", rates[0], math.Log(0.7), 1e-12)
	if !math.IsInf(rates[1], -1) || reasons[0]+reasons[1] != "" || !math.IsNaN(rates[2]) || !strings.Contains(reasons[2], "no weight") {
		t.Errorf("got %v and %q", rates, reasons)
	}
}

func TestRowsDependOnNeitherCoresNorOrder(t *testing.T) {
	p := everyRoute()
	want := leftAlone(t, p)
	for _, cores := range []int{1, 3, 16} {
		dir := t.TempDir()
		command("--out", dir, save(t, p)).with(fmt.Sprint("GOMAXPROCS=", cores)).expect(t, 0)
		expectResults(t, dir, want)
	}
	slices.Reverse(p.Graphs)
	slices.Reverse(p.Protocols)
	slices.Reverse(p.QTilde)
	if got := leftAlone(t, p); !slices.Equal(slices.Sorted(strings.Lines(got)), slices.Sorted(strings.Lines(want))) {
		t.Errorf("the reversed plan gave\n%s\nwant the rows of\n%s", got, want)
	}
}

func TestLargeTableKeepsItsOrder(t *testing.T) {
	dir, p := t.TempDir(), figure2(11, 1000)
	command("--out", dir, save(t, p)).with("GOMAXPROCS=3").expect(t, 0, tally(11000, 0))
	file, memory := dataframe.ReadCSV(strings.NewReader(results(dir))), study.Run(p)
	for _, name := range []string{"q_tilde", "gap"} {
		if !slices.Equal(file.Col(name).Float(), memory.Col(name).Float()) {
			t.Errorf("%s differs between results.csv and a run in memory", name)
		}
	}
	command("--out", dir, save(t, p)).expect(t, 0, tally(0, 11000))
}

func TestPandasReadsEveryDigit(t *testing.T) {
	dir, p := t.TempDir(), everyRoute()
	p.Graphs, p.QTilde = append(p.Graphs, "complete:2"), append(p.QTilde, 1)
	p.Protocols = append(p.Protocols, "bernoulli:1")
	df := study.Run(p, study.Settings{Dir: dir, Quiet: true})
	const script = `
import json, sys, pandas
table = pandas.read_csv(sys.argv[1], float_precision="round_trip")
def text(cell: object) -> str:
    return cell.hex() if isinstance(cell, float) else str(cell).lower()
print(json.dumps({name: [table[name].dtype.kind] + [text(c) for c in table[name].tolist()] for name in table}))`
	var read map[string][]string
	must(0, json.Unmarshal([]byte(pyenv.Run(t, script, filepath.Join(dir, "results.csv"))), &read))
	kinds := map[series.Type]string{series.Float: "f", series.Int: "i", series.Bool: "b", series.String: "O"}
	for _, name := range df.Names() {
		column := df.Col(name)
		if len(read[name]) != 1+df.Nrow() || read[name][0] != kinds[column.Type()] {
			t.Fatalf("pandas read the %v column %s as %v", column.Type(), name, read[name])
		}
		for row, got := range read[name][1:] {
			want := strings.ToLower(column.Elem(row).String())
			if column.Type() == series.Float {
				got, want = fmt.Sprint(series.Floats(got).Float()[0]), fmt.Sprint(column.Elem(row).Float())
			}
			if got != want && (got != "nan" || want != "") {
				t.Errorf("pandas read %s of row %d as %s, want %s", name, row, got, want)
			}
		}
	}
}

func TestCollectGivesTheFrameOfRun(t *testing.T) {
	dir := t.TempDir()
	ran := study.Run(everyRoute(), study.Settings{Dir: dir})
	if collected := study.Collect(dir); ran.Err != nil || !reflect.DeepEqual(collected.Maps(), ran.Maps()) {
		t.Errorf("Run gave %v, and Collect %v", ran, collected)
	}
}

func TestBadPlansAreNamed(t *testing.T) {
	for want, change := range map[string]func(*study.Plan){
		"no graphs":        func(p *study.Plan) { p.Graphs = nil },
		"no protocols":     func(p *study.Plan) { p.Protocols = nil },
		"no q_tilde":       func(p *study.Plan) { p.QTilde = nil },
		"got 0":            func(p *study.Plan) { p.QTilde = study.Linear(0, 1, 3) },
		"got +Inf":         func(p *study.Plan) { p.QTilde[0] = math.Inf(1) },
		"from a range":     func(p *study.Plan) { p.QTilde = study.Logarithmic(0, 1, 3) },
		"a bad count":      func(p *study.Plan) { p.QTilde = study.Random(0, 1, -1, 1) },
		"bernoulli:2":      func(p *study.Plan) { p.Protocols[1] = "bernoulli:2" },
		"path is empty":    func(p *study.Plan) { p.Graphs[0] = "file:" },
		"BurnIn is 10":     func(p *study.Plan) { p.Simulate.BurnIn = 10 },
		"at most 10000000": func(p *study.Plan) { p.Graphs, p.QTilde = make([]string, 4000), make([]float64, 1000) },
	} {
		p := simulatedPlan(10)
		change(&p)
		for _, err := range []error{p.Check(), study.Run(p).Err} {
			if err == nil || !strings.HasPrefix(err.Error(), "study: ") || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
	if err := study.Submit(simulatedPlan(10), study.Settings{}); err == nil || !strings.Contains(err.Error(), "no folder") {
		t.Errorf("Submit without a folder gave %v", err)
	}
}

func TestContextStopsARun(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	go stop()
	if err := study.Run(simulatedPlan(1e11), study.Settings{Context: ctx}).Err; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPlanSurvivesJSON(t *testing.T) {
	want := everyRoute()
	path := save(t, want)
	want.Base = filepath.Dir(path)
	if got, err := study.ReadPlan(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	if err := json.Unmarshal([]byte(`{"seeds": 1}`), &want); err == nil {
		t.Error("json.Unmarshal ignored an unknown key")
	}
}

func benchmark(b *testing.B, p study.Plan, keep bool) {
	for b.Loop() {
		var settings study.Settings
		if keep {
			settings.Dir = b.TempDir()
		}
		if err := study.Run(p, settings).Err; err != nil {
			b.Fatal(err)
		}
	}
}

func figure2(protocols, shares int) study.Plan {
	return study.Plan{
		Graphs:    []string{s6},
		Protocols: study.Specs("bernoulli:{}", study.Linear(0.005, 1, protocols)...), QTilde: study.Linear(0.005, 1, shares),
	}
}

// To compare cores, set GOMAXPROCS: with b.Loop, -cpu has no effect on its first value.
func BenchmarkSimulated(b *testing.B) {
	p := figure2(4, 10)
	p.QTilde, p.Simulate = study.Linear(0.05, 0.95, 10), &study.Simulation{Steps: 500, Replicas: 2}
	benchmark(b, p, true)
}

func BenchmarkFigure2(b *testing.B)       { benchmark(b, figure2(200, 200), false) }
func BenchmarkFigure2OnDisk(b *testing.B) { benchmark(b, figure2(200, 200), true) }
