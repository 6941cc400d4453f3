package notice_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"weak"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show/figure"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

// ring has a loop, and a second component.
const (
	ring     = "0 1\n1 2\n2 0\n1 1\n7 8\n"
	ringSpec = "file:ring.txt+largest"
	ringNote = "Note on file:ring.txt: dropped 1 loop\n"
)

// asProgram runs main in a process of its own, in a folder with ring.txt, and
// returns what it wrote to stderr. Its stdout must stay empty.
func asProgram(t *testing.T, main func()) string {
	t.Helper()
	const variable = "PUSHSUM_TEST_PROGRAM"
	if os.Getenv(variable) != "" {
		write("ring.txt", ring)
		main()
		os.Exit(0)
	}
	self, err := os.Executable()
	must(err)
	var stdout, stderr strings.Builder
	child := exec.Command(self, "-test.run=^"+strings.ReplaceAll(t.Name(), "/", "$/^")+"$")
	child.Dir, child.Env, child.Stdout, child.Stderr = t.TempDir(), append(os.Environ(), variable+"=1"), &stdout, &stderr
	if err := child.Run(); err != nil || stdout.Len() > 0 {
		t.Fatalf("%v, after printing %q and %q", err, &stdout, &stderr)
	}
	return stderr.String()
}

func wantStderr(t *testing.T, want string, main func()) {
	t.Helper()
	if got := asProgram(t, main); got != want {
		t.Errorf("stderr has\n%s\nwant\n%s", got, want)
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func write(name, text string) { must(os.WriteFile(name, []byte(text), 0o644)) }
func say(line string)         { fmt.Fprintln(os.Stderr, line) }
func bound(g graphs.Graph)    { must(rate.Bound(g, protocol.Sync(), 0.5).Err) }

func planOf(specs ...string) study.Plan {
	return study.Plan{Graphs: specs, Protocols: []string{"sync", "async"}, QTilde: []float64{0.2, 0.4, 0.6}}
}

func TestEveryKindOfResultAnnouncesOnce(t *testing.T) {
	p := protocol.Sync()
	for name, call := range map[string]func(graphs.Graph) error{
		"Bound":       func(g graphs.Graph) error { return rate.Bound(g, p, 0.5).Err },
		"NewSolver":   func(g graphs.Graph) error { _, err := rate.NewSolver(g, p); return err },
		"Assumptions": func(g graphs.Graph) error { return rate.Assumptions(g, p).Err },
		"Optimum":     func(g graphs.Graph) error { return tune.Optimum(g, p).Err },
		"Rank":        func(g graphs.Graph) error { return tune.Rank([]graphs.Graph{g, g}, p).Err },
		"Rate":        func(g graphs.Graph) error { return sim.Rate(g, p, 0.5, sim.Settings{Steps: 50}).Err },
		"Moments":     func(g graphs.Graph) error { return p.Moments(g).Err },
		"Edges":       func(g graphs.Graph) error { return g.Edges().Err },
		"Spectrum":    func(g graphs.Graph) error { return g.Spectrum().Err },
		"Transition":  func(g graphs.Graph) error { _, err := g.Transition(); return err },
		"Gonum":       func(g graphs.Graph) error { _, err := g.Gonum(); return err },
		"figure":      func(g graphs.Graph) error { return figure.Graph(g).Err() },
		"study":       func(g graphs.Graph) error { return study.Run(planOf(g.String())).Err },
	} {
		t.Run(name, func(t *testing.T) {
			wantStderr(t, "described\n"+ringNote+"first\n", func() {
				g := graphs.Parse(ringSpec)
				must(g.Summary().Err)
				_, _ = fmt.Fprint(io.Discard, g, g.Err(), g.N(), g.Notes(), g.Names(), g.AssumeTransitive())
				say("described")
				must(call(g))
				say("first")
				must(call(g))
				bound(g)
			})
		})
	}
}

func TestTheSameGraphIsNotAnnouncedAgain(t *testing.T) {
	wantStderr(t, ringNote, func() {
		must(graphs.Read("ring.txt").Edges().Err)
		absolute, err := filepath.Abs("ring.txt")
		must(err)
		for _, spec := range []string{ringSpec, ringSpec + "+transitive", "file:./ring.txt+largest", "file:" + absolute + "+largest"} {
			bound(graphs.Parse(spec))
		}
	})
}

func TestAFileWithNewNotesIsAnnouncedAgain(t *testing.T) {
	wantStderr(t, ringNote+"Note on file:ring.txt: dropped 2 loops\n", func() {
		bound(graphs.Parse(ringSpec))
		write("ring.txt", ring+"2 2\n")
		bound(graphs.Parse(ringSpec))
	})
}

func TestTheLargestComponentAloneIsNoNews(t *testing.T) {
	wantStderr(t, "kept the largest of 2 components: 3 of 5 vertices\n", func() {
		g := graphs.Parse("edges:5:0-1,2-3,3-4+largest")
		bound(g)
		must(study.Run(planOf(g.String())).Err)
		say(strings.Join(g.Notes(), "; "))
	})
}

func TestAConvertedGraphIsAnnounced(t *testing.T) {
	wantStderr(t, "Note on edges:2:0-1: dropped 2 loops\n", func() {
		for range 2 {
			bound(graphs.FromMatrix(mat.NewDense(2, 2, []float64{1, 1, 1, 1})))
		}
	})
}

func TestControlCharactersAreMadeHarmless(t *testing.T) {
	wantStderr(t, "Note on file:a\ufffd[2J b: c\ufffd d\n", func() {
		list := network.EdgeList{Spec: "file:a\x1b[2J\nb", N: 2, Edges: []network.Edge{{To: 1}}, Notes: []string{"c\u202e\rd"}}
		bound(graphs.Graph(network.Wrap(network.FromEdges(list))))
	})
}

func TestNoGoroutineGetsAResultBeforeTheNote(t *testing.T) {
	const goroutines = 16
	wantStderr(t, ringNote+strings.Repeat("result\n", goroutines), func() {
		shared := graphs.Parse(ringSpec)
		var running sync.WaitGroup
		for range goroutines / 2 {
			running.Go(func() { bound(shared); say("result") })
			running.Go(func() { bound(graphs.Parse(ringSpec)); say("result") })
		}
		running.Wait()
	})
}

func TestAQuietStudyLeavesTheNotesForLater(t *testing.T) {
	wantStderr(t, "quiet\n"+ringNote+"Note on edges:2:0-1: merged 1 repeated edge\n", func() {
		plan := planOf(ringSpec, "edges:2:0-1,1-0")
		must(study.Run(plan, study.Settings{Quiet: true}).Err)
		say("quiet")
		must(study.Run(plan, study.Settings{Dir: "kept"}).Err)
	})
}

func TestAFileOfManyGraphsLeavesRoomForOthers(t *testing.T) {
	want := ""
	for k := 1; k <= 5; k++ {
		want += fmt.Sprintf("Note on file:many.dot#%d: dropped 1 loop\n", k)
	}
	want += "Note on file:many.dot#6 and others like it: no more are announced; g.Notes() has the rest\n"
	wantStderr(t, want+ringNote, func() {
		write("many.dot", strings.Repeat("graph { a -- b; a -- a }\n", 2000))
		all, err := graphs.ReadAll("many.dot")
		must(err)
		must(tune.Rank(all, protocol.Sync()).Err)
		bound(graphs.Parse(ringSpec))
	})
}

func TestManyFilesAreCappedToo(t *testing.T) {
	got := asProgram(t, func() {
		for i := range 50 {
			write(fmt.Sprint(i, ".txt"), ring)
			bound(graphs.Read(fmt.Sprint(i, ".txt")).LargestComponent())
		}
	})
	if strings.Count(got, "dropped 1 loop\n") != 20 || strings.Count(got, "\n") != 21 || !strings.HasSuffix(got, "g.Notes() has the rest\n") {
		t.Errorf("stderr has\n%s", got)
	}
}

func TestAnAnnouncementKeepsNoGraphAlive(t *testing.T) {
	wantStderr(t, "Note on edges:2:0-1: dropped 1 loop\ncollected: true\n", func() {
		net, err := network.Handle(graphs.Parse("edges:2:0-1,1-1")).Use()
		must(err)
		pointer := weak.Make(net)
		runtime.GC()
		say(fmt.Sprint("collected: ", pointer.Value() == nil))
	})
}
