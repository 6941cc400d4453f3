package show

import (
	"path/filepath"
	"testing"
)

func TestSavedCSVReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results", "gap.csv")
	SaveCSV(path, Columns("gap", []float64{1e-25 / 3}))
	if got := Value(ReadCSV(path), "gap"); got != 1e-25/3 {
		t.Errorf("got %v", got)
	}
	checkFailures(t, map[string]func(){
		"no such file": func() { Table(ReadCSV(path + "x")) },
		"cannot read":  func() { Table(ReadCSV(filepath.Dir(path))) },
		"cannot save":  func() { SaveCSV(filepath.Join(path, "below a file"), ReadCSV(path)) },
	})
}
