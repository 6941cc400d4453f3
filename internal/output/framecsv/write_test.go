package framecsv

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/output/frame"
)

// awkwardText leans towards what CSV and spreadsheets treat specially.
var awkwardText = rapid.OneOf(
	rapid.String(),
	rapid.StringMatching(`['"=+@,;\r\n\t 0-9.e-]{0,5}`),
	rapid.SampledFrom([]string{"", "NaN", "true", "TRUE", "Inf", "007", "1e5", "0x1p3", "\ufeffa", "\xff",
		"−3", "−1,234.5", "１２", "1\u00a0000", "NA", "#N/A", "sep=|", "sep=;"}),
)

func randomColumn(t *rapid.T, name string, rows int) series.Series {
	anyFloat := rapid.OneOf(rapid.Float64(), rapid.Map(rapid.Uint64(), math.Float64frombits),
		rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1), 1, 1e21, 5e-324}))
	switch rapid.IntRange(0, 3).Draw(t, "type") {
	case 0:
		return frame.Floats(name, rapid.SliceOfN(anyFloat, rows, rows).Draw(t, "floats"))
	case 1:
		return frame.Ints(name, rapid.SliceOfN(rapid.Int(), rows, rows).Draw(t, "ints"))
	case 2:
		return frame.Bools(name, rapid.SliceOfN(rapid.Bool(), rows, rows).Draw(t, "bools"))
	}
	return frame.Strings(name, rapid.SliceOfN(awkwardText, rows, rows).Draw(t, "texts"))
}

// exactly describes a frame down to its bits.
func exactly(df dataframe.DataFrame) string {
	text := fmt.Sprintf("%q %v", df.Names(), df.Types())
	for row := range df.Nrow() {
		for c := range df.Ncol() {
			text += fmt.Sprintf(" %#v", df.Elem(row, c).Val())
		}
	}
	return text
}

func written(t rapid.TB, df dataframe.DataFrame) string {
	var out bytes.Buffer
	if err := Write(&out, df); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 6).Draw(t, "rows")
		var columns []series.Series
		for _, name := range rapid.SliceOfNDistinct(awkwardText, 1, 4, rapid.ID).Draw(t, "names") {
			columns = append(columns, randomColumn(t, name, rows))
		}
		df := frame.New(columns...)
		text := written(t, df)
		back, err := Read(strings.NewReader(text))
		if err != nil || exactly(back) != exactly(df) {
			t.Fatalf("%q gave %v\n got %s\nwant %s", text, err, exactly(back), exactly(df))
		}
		if records, err := csv.NewReader(strings.NewReader(text)).ReadAll(); err != nil || len(records) != rows+1 {
			t.Fatalf("encoding/csv reads %q as %q, %v", text, records, err)
		}
	})
}

func TestNamesStayTextInSpreadsheets(t *testing.T) {
	df := frame.New(frame.Strings("=name", []string{"=1+1", " @x", "-2", "+A1", "\t=1", "007", "3-4", "12", "it's", "cycle:5"}))
	const want = "'=name\n'=1+1\n' @x\n'-2\n'+A1\n\"'\t=1\"\n'007\n'3-4\n\"12\"\nit's\ncycle:5\n"
	if got := written(t, df); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMissingCellsStayMissing(t *testing.T) {
	n, ok := series.New([]any{nil, 3}, series.Int, "n"), series.New([]any{nil, true}, series.Bool, "ok")
	for _, df := range []dataframe.DataFrame{frame.New(n), frame.New(n, ok)} {
		if back, err := Read(strings.NewReader(written(t, df))); err != nil || exactly(back) != exactly(df) {
			t.Errorf("got %s, %v", exactly(back), err)
		}
	}
}
