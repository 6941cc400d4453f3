// Package testkit holds what the tests of several packages share.
package testkit

import (
	"encoding/csv"
	"flag"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"pgregory.net/rapid"
)

// T is what the checks need of *testing.T and *rapid.T.
type T interface {
	Helper()
	Errorf(format string, arguments ...any)
	Fatalf(format string, arguments ...any)
}

// Close checks that got is within a relative tolerance of want.
func Close(t T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance*math.Abs(want) && !math.IsInf(tolerance*want, 0)) {
		t.Errorf("%s: got %.17g, want %.17g (off by %.2g of it, and %g is allowed)", what, got, want, math.Abs(got/want-1), tolerance)
	}
}

// Near checks that got is within an absolute tolerance of want.
func Near(t T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance && !math.IsInf(tolerance, 0)) {
		t.Errorf("%s: got %.17g, want %.17g ± %g", what, got, want, tolerance)
	}
}

// Refused checks that there is an error, and that it says each of these things.
func Refused(t T, err error, mentions ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error; want one that mentions %q", mentions)
		return
	}
	for _, mention := range mentions {
		if !strings.Contains(err.Error(), mention) {
			t.Errorf("the error %q does not mention %q", err, mention)
		}
	}
}

// Column returns a column of a frame that must have rows, and no error.
func Column(t T, frame dataframe.DataFrame, name string) []float64 {
	t.Helper()
	column := frame.Col(name)
	if column.Err != nil {
		t.Fatalf("column %s: %v", name, column.Err)
	} else if column.Len() == 0 {
		t.Fatalf("column %s is empty, so a loop over it would check nothing", name)
	}
	return column.Float()
}

// Cell returns the first entry of a column.
func Cell(t T, frame dataframe.DataFrame, name string) float64 {
	t.Helper()
	return Column(t, frame, name)[0]
}

// Check runs a property test on the same cases every time, unless -rapid.seed names others.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
			if err := flag.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, property)
}

// A Reference is a row of values that were computed independently of this project.
type Reference struct {
	Graph, Protocol         string
	QTilde, Gap, PrintedGap float64
}

// Root is the project's top folder, seen from the package under test.
var Root = func() string {
	const deepest = 8
	root := "."
	for range deepest {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Join(root, "..")
	}
	return root
}()

// ReferenceFolder is where the reference tables are.
var ReferenceFolder = filepath.Join(Root, "testdata", "reference")

// References reads bound.csv, optimum.csv or general.csv.
func References(t T, name string) []Reference {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(ReferenceFolder, name))
	if err != nil {
		t.Fatalf("%v", err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d lines: %v", name, len(records), err)
	}
	var rows []Reference
	for _, record := range records[1:] {
		var values [3]float64
		for i, field := range record[2:] {
			if values[i], err = strconv.ParseFloat(field, 64); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
		graph := strings.Replace(record[0], "file:", "file:"+ReferenceFolder+"/", 1)
		rows = append(rows, Reference{graph, record[1], values[0], values[1], values[2]})
	}
	return rows
}
