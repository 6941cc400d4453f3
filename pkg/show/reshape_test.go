package show

import (
	"errors"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/frame"
)

func TestHelpersHandErrorsOn(t *testing.T) {
	bad := frame.Fail(errors.New("first"))
	for i, df := range []dataframe.DataFrame{
		Stack(Columns("x", []int{1}), bad),
		With(bad, "y", func(Row) int { return 0 }),
		Where(bad, func(Row) bool { return true }),
	} {
		if df.Err != bad.Err {
			t.Errorf("helper %d gave %v", i, df.Err)
		}
	}
}

func TestNoRowsIsNoError(t *testing.T) {
	none := Where(Columns("x", []int{1}), func(Row) bool { return false })
	df := Stack(With(none, "y", func(Row) string { return "" }), none)
	if df.Err != nil || df.Nrow() != 0 || df.Ncol() != 2 {
		t.Errorf("got %v", df)
	}
}

func TestBadLookUpsFailTheCell(t *testing.T) {
	df := Columns("name", []string{"a", "b"}, "x", []int{1, 2})
	checkFailures(t, map[string]func(){
		"this one has 2": func() { Value(df, "x") },
		"holds text":     func() { With(df, "y", func(r Row) float64 { return r.Float("name") }) },
		`no column "z"`:  func() { Where(df, func(r Row) bool { return r.Text("z") == "" }) },
		"mixes":          func() { Table(Stack(df, Columns("x", []string{"c"}))) },
	})
}
