package guards

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/datasets"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

var graphSpecs = []string{
	"cycle:2", "cycle:5", " Cycle : 05 ", "complete:4", "torus:2x3x4", "torus:1x5", "hypercube:3",
	"circulant:8:1,3", "circulant:8:7,-2,4", "directed-circulant:7:1,3", "exponential:6",
	"hamming:2:3", "johnson:5:2", "johnson:5:3", "kneser:7:2", "petersen", "paley:13",
	"cayley:1,0,2/1,2,0", "cayley:1,0,2,3,4/1,2,3,4,0", "path:4", "star:4", "grid:2x3",
	"edges:4:0-1,1-2*2.5,3-2", "arcs:3:0-1,1-2*0.5,2-0", "edges:5:0-1,2-3,3-4+largest",
	"edges:3:0-1,1-2,2-0+transitive", "edges:5:0-1,2-3,3-4,4-2+largest+transitive",

	"regular:8:3:1", "regular:8:5:1", "regular:8:3:-2", "regular:500:4:7",
	"erdos-renyi:8:0.4:1", "erdos-renyi:8:4e-1:0", "erdos-renyi:5:1:1", "erdos-renyi:1000:0.002:7+largest",
	"geometric:8:0.5:1", "geometric:8:0.50:-2", "geometric:1000:0.05:7",

	"points:1.5:0,0/1,1/2,0/2,0/-1.5,0", "points:0.1:500000.1,0/500000.2,0/500000.3,0/500000.41,0", "points:1e+06:0,0/1e+22,1e-7/0,1e+06+largest",

	"file:links.csv", "file:links.csv+directed", "file:links.csv+unweighted+undirected",
	"file:links.csv+weight:cost+from:target+to:1+directed+header", "file:links.csv+encoding:windows-1250+largest",
	"file:repeats.txt+noheader+sum", "file:two.g6#2",
	"file:links.csv+inverse:cost+reversed+directed+separator:,+format:edgelist", "file:kinds.txt+rows:link+inverse",
	"file:mixing.csv", "file:lists.txt+directed", "file:paw.graph", "file:field.txt+range:5+coordinates:2,3",

	"cycle:4+weights:1,2.5,1e+06,1e-7", "path:3+weights:3,4+weights:1,2", "cycle:6+add:3-0+add:1-4*2.5", "cycle:5+remove:0-1,3-2+largest",
	"directed-circulant:4:1+add:1-0+remove:0-1", "points:1.5:0,0/1,1/2,0/9,9+largest+add:0-2+transitive+weights:1,2,3",
	"file:links.csv+directed+remove:0-1", "file:two.g6#2+remove:0-1",
}

// graphFiles are in the working folder of the probes.
var graphFiles = map[string]string{
	"kinds.txt":   "node 1\nlink 1 2 4\nlink 2 3 2\n",
	"mixing.csv":  ",b,a,c\nb,0.5,0.5,0\na,0.5,0.25,0.25\nc,0,0.25,0.75\n",
	"lists.txt":   "c: a, b\na: b\nb: c\n",
	"paw.graph":   "4 4\n2 3 4\n1 3\n1 2\n1\n",
	"field.txt":   "p 0 0 7\nq 3 4 0\nr 3 9 1\n",
	"links.csv":   "source,target,weight,cost\nb,a,1,4\na,c,2,5\nc,d,3,6\n",
	"repeats.txt": "10 2\n2 7\n10 2\n",
	"two.g6":      "Bw\nCr\n",
}

// Each protocol is defined on the graphs of four vertices that it is simulated on.
var protocolSpecs = []string{
	"async", "mix:0.3", "bernoulli:0.02", "bernoulli:0.4", "sync", "subset:2", "wake:0.3", "wake:0.2,0.4,0.6,1",
	"senders:0,1*0.4/1,2,3*0.5/*0.1", "pairwise", "fanout:2", "ratio", "metropolis", "laplacian", "mixture:(sync+loss:0.1)*0.3/(async)*0.7",
	protocol.EachVertex("uneven", func(s *protocol.Step, v int) {
		s.Send(v, s.Neighbour(v), 0.7)
		s.Send(v, s.Neighbours(v)[s.Choose(len(s.Neighbours(v)))], 0.3)
	}).String(),
	protocol.OneVertex("to anyone (1+)", func(s *protocol.Step, v int) { s.Send(v, s.Choose(s.N()), 1) }).String(),
	protocol.EachEdge("links", trade).String(), protocol.OneEdge("link", trade).String(),
}

func trade(s *protocol.Step, a, b int) {
	if s.Flip(0.8) {
		s.Send(a, b, 0.3)
		s.Send(b, a, 0.2)
	}
}

// These have no moments of one step, so they have probes of their own.
var dynamicSpecs = []string{
	"rotate", "rotate+loss:0.1", "in-turn:(sync)/(async+loss:0.2)", "switching:(sync)*0.9,0.1/(rotate+loss:0.8)*0.3,0.7",
	"sync+delay:0.5,0.3,0.2", "async+delay:0,1", "bernoulli:0.4+resend:0.2", "sync+drop:0.1", "async+bursts:0.1,0.2", "ratio+bursts:0.1,0.2+delay:0.5,0.5",
	protocol.FromMatrices("halves", mat.NewDense(4, 4, []float64{0.5, 0, 0, 0.5, 0.5, 0.5, 0, 0, 0, 0.5, 0.5, 0, 0, 0, 0.5, 0.5})).String(),
}

// These are only parsed.
var otherProtocolSpecs = []string{
	"moments:0.25,0,0,1", "moments:0.25,0,0,1+loss:0.5", " Bernoulli : 1e-1 ", "bernoulli:1e+0", "mix:0", "wake:0.5,0.5,0.5,0.5",
	"senders:3,1*0.5/2,0*0.5", "sync+loss:0", "sync+loss:0.5+loss:0.5", "sync+loss:0.2+shares:1,0.5,1,1",
	"sync+shares:1,0.5,1,1+loss:0.2+shares:0.5,0.5,1,1", "mix:0.5+radio+loss:0.2", "shift",
}

func addSpecProbes(t *testing.T, all probes) {
	folder := t.TempDir()
	for name, content := range graphFiles {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
	}
	inFolder := func(probe func() result) func() result {
		return func() (r result) {
			t.Run("in a folder of graph files", func(t *testing.T) {
				t.Chdir(folder)
				r = probe()
			})
			return r
		}
	}
	for _, spec := range graphSpecs {
		probe := func() result { return graphResult(graphs.Parse(spec)) }
		if strings.HasPrefix(spec, "file:") {
			probe = inFolder(probe)
		}
		all["graphs.Parse "+spec] = probe
	}
	all["study.Run on a file"] = inFolder(func() result { return simulatedStudy("file:links.csv") })

	all["graphs.FromPositions"] = func() result {
		return graphResult(graphs.FromPositions([]float64{0, 0.3, 0.3, 2}, []float64{0, 0.4, 0.9, 0}, 0.5))
	}
	for _, seed := range []int{0, 1, -2} {
		all[fmt.Sprint("graphs.RandomSymmetricCayley 5 2 ", seed)] = func() result { return graphResult(graphs.RandomSymmetricCayley(5, 2, seed)) }
		all[fmt.Sprint("graphs.RandomAlternatingCayley 5 3 ", seed)] = func() result { return graphResult(graphs.RandomAlternatingCayley(5, 3, seed)) }
	}
	for _, name := range datasets.Load("transitive-graphs").Col("name").Records() {
		all["datasets.Graph "+name] = func() result {
			g := datasets.Graph(name)
			return result{Columns: []column{textColumn("spec", g)}, err: g.Err()}
		}
	}
	for _, spec := range slices.Concat(protocolSpecs, otherProtocolSpecs) {
		all["protocol.Parse "+spec] = func() result {
			p := protocol.Parse(spec)
			r := valuesOf(p.Moments(graphs.Complete(4)))
			r.Columns = slices.Insert(r.Columns, 0, textColumn("spec", p))
			return r
		}
	}
}

// graphResult holds the edges too, since lists of values and shares go by vertex number.
func graphResult(g graphs.Graph) result {
	edges := g.Edges()
	if edges.Err != nil {
		return result{err: edges.Err}
	}
	from, to, weight := edges.Col("from").Records(), edges.Col("to").Records(), edges.Col("weight").Float()
	list := make([]string, len(from))
	for i := range list {
		list[i] = strings.TrimSuffix(fmt.Sprintf("%s-%s*%v", from[i], to[i], weight[i]), "*1")
	}
	text := strings.Join(list, " ")
	if longest := 400; len(text) > longest {
		text = fmt.Sprintf("%d with the SHA-256 %x", len(list), sha256.Sum256([]byte(text)))
	}
	return result{Columns: []column{
		textColumn("spec", g), textColumn("n", g.N()), textColumn("directed", g.Directed()), textColumn("edges", text),
		textColumn("first_names", g.Names()[:min(len(g.Names()), 8)]),
	}}
}

// Parse lists the forms that it knows, between double spaces, when it refuses a spec.
func TestEverySpecFamilyHasAProbe(t *testing.T) {
	family := func(spec string) string {
		name, _, _ := strings.Cut(spec, ":")
		return name
	}
	for refusal, specs := range map[string][]string{
		graphs.Parse("?").String():   graphSpecs,
		protocol.Parse("?").String(): slices.Concat(protocolSpecs, otherProtocolSpecs, dynamicSpecs),
	} {
		_, forms, listed := strings.Cut(refusal, " are ")
		if !listed {
			t.Errorf("found no list of specs in %q", refusal)
		}
		for form := range strings.SplitSeq(forms, "  ") {
			if !slices.ContainsFunc(specs, func(spec string) bool { return family(spec) == family(form) }) {
				t.Errorf("add a spec of the form %s to probes_specs_test.go", form)
			}
		}
	}
}
