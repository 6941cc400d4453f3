//go:build linux || darwin

package e2e

import (
	"fmt"
	"html"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// secondInputs gives each numbered notebook other parameters, and what it must then say.
var secondInputs = map[string]struct {
	set   string
	wants []string
}{
	"00": {"graph=cycle:200 protocol=async", []string{"Under async the best share is 0.908"}},
	"01": {"graph=star:100 protocol=sync qTilde=0.9", []string{"Some vertex lagged", "The Petersen graph stands in for star:100"}},
	"02": {"graph=exponential:16 protocol=async", []string{"exponential:16 is directed"}},
	"03": {"graph=regular:10:3:1 protocol=async qTilde=0.3", []string{"The vertices of regular:10:3:1 are not all alike"}},
	"04": {"graph=cycle:200 protocol=async", []string{"costs at most 1.89e+06 steps", "Set budget to 1.9e+10"}},
	"05": {"graph=cycle:200 protocol=async", []string{"converges 1.67 times as fast as a half on cycle:200", "settle at q̃ = 0.908"}},
	"06": {"graph=cycle:60 largeGraph=hypercube:4 family=wake", []string{"too short for cycle:60", "There is no transition on hypercube:4"}},
	"07": {"graph=cycle:200 protocol=async", []string{"async has β = 0 on cycle:200"}},
	"08": {"graph=file:towns.csv protocol=async", []string{
		"63 vertices and 183 links", "leaves out Tihany, Szántód", "Worst connected, hearing from 1: Győr",
		"The bottleneck is the link from Buda 3 to Pest <7>", "The last to know is most often Győr",
	}},
	"09": {"graph=cycle:6 protocol=ratio folder=elsewhere", []string{"On cycle:6,", "The results are in elsewhere/results.csv"}},
	"10": {"graph=exponential:32 protocol=rotate", []string{"the vertices agree exactly"}},
	"11": {"graph=star:12 qTilde=0.3", []string{"On star:12, two halves are 1.00 times as fast as one whole per step, and 0.50 times per message"}},
	"12": {"graph=cycle:200 protocol=async budget=1.5e9", []string{"each quantile here is a median", "No vertex stands out as the last"}},
	"13": {"graph=star:30 protocol=async", []string{"No share works here"}},
	"14": {"side=10", []string{"With 100 workers, no wiring is cheaper than “random shifts”"}},
	"15": {"graph=complete:5 protocol=ratio", []string{"The best share is 1.00 with no delay"}},
	"16": {"graph=regular:5000:6:1 protocol=async", []string{"On these 5000 peers, the best share is 0.63"}},
	"17": {"graph=complete:5 protocol=laplacian", []string{"No link is a bottleneck", "No change is clearly quicker"}},
}

// towns has two clusters with one bridge, a vertex on a single link, and a pair that is cut off.
func towns() string {
	rows := "from,to\nBuda 3,Pest <7>\nGyőr,Buda 10\nTihany,Szántód\n"
	for _, name := range []string{"Buda %d", "Pest <%d>"} {
		for v := range 30 {
			for _, jump := range []int{1, 2, 5} {
				rows += fmt.Sprintf(name+","+name+"\n", v, (v+jump)%30)
			}
		}
	}
	return rows
}

var (
	markup       = regexp.MustCompile(`(?s)<(style|script|table)\b.*?</(style|script|table)>|<[^>]*>`)
	brokenNumber = regexp.MustCompile(`NaN|[+-]Inf|%!`)
)

// sentences returns what an executed notebook showed, without its tables and figures.
func sentences(t *testing.T, path ...string) (said string) {
	t.Helper()
	for _, cell := range readCells(t, filepath.Join(path...)) {
		for _, output := range cell.Outputs {
			said += html.UnescapeString(markup.ReplaceAllString(strings.Join(output.Data.HTML, ""), "")) + "\n"
		}
	}
	return said
}

func numberedNotebooks(t *testing.T) []string {
	t.Helper()
	return slices.DeleteFunc(shippedNotebooks(t), func(name string) bool { return strings.Contains(name, "/") })
}

func TestEveryNotebookFollowsASecondInput(t *testing.T) {
	for _, name := range numberedNotebooks(t) {
		t.Run(name, func(t *testing.T) {
			input, found := secondInputs[name[:2]]
			if !found {
				t.Fatal("it has no second input")
			}
			t.Parallel()
			dir, arguments := t.TempDir(), []string{"run"}
			write(t, filepath.Join(dir, "towns.csv"), towns())
			for setting := range strings.FieldsSeq(input.set) {
				arguments = append(arguments, "--set", setting)
			}
			succeed(t, pushsum(t, dir, append(arguments, "notebooks/"+name)...))

			said := sentences(t, dir, "out", name)
			wantAll(t, said, input.wants...)
			for line := range strings.Lines(said) {
				if brokenNumber.MatchString(line) && !strings.Contains(line, "finite time") { // whose rate is -Inf
					t.Errorf("it says: %s", line)
				}
			}
			if _, folder, _ := strings.Cut(input.set, "folder="); folder != "" && !exists(dir, "notebooks", folder, "results.csv") {
				t.Error("the study's files are not beside the notebook")
			}
		})
	}
}

func TestAnUnknownParameterListsTheKnownOnes(t *testing.T) {
	dir := t.TempDir()
	for _, name := range numberedNotebooks(t) {
		known, _, _ := strings.Cut(secondInputs[name[:2]].set, "=")
		wantAll(t, start(t, pushsum(t, dir, "run", "--set", "nope=1", "notebooks/"+name)).exits(2), `"nope"`, known)
	}
	if exists(dir, "out") {
		t.Error("a notebook ran")
	}
}

func TestAParameterStaysText(t *testing.T) {
	dir := t.TempDir()
	const value = "\"; panic(`ran`) //\n%%\n!touch ran"
	printed := start(t, pushsum(t, dir, "run", "--set", "graph="+value, "notebooks/11-your-own-protocol.ipynb")).exits(1)
	wantAll(t, printed, "graphs: ")
	if exists(dir, "notebooks", "ran") {
		t.Error("the value ran as code")
	}
}
