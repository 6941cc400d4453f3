package framecsv

import (
	"strings"
	"testing"
)

const spreadsheetFile = "\ufeffname,n,gap,ok\r\n\"a, b\",1,0.5,TRUE\r\n\r\nc,2,,FALSE\r\nd,3,1,TRUE"

func TestReadsASpreadsheetsFile(t *testing.T) {
	df, err := Read(strings.NewReader(spreadsheetFile))
	const want = `["name" "n" "gap" "ok"] [string int float bool] "a, b" 1 0.5 true "c" 2 <nil> false "d" 3 1 true`
	if err != nil || exactly(df) != want {
		t.Errorf("got %s, %v", exactly(df), err)
	}
}

func TestSpreadsheetsHabitsChangeNothing(t *testing.T) {
	for _, text := range []string{"a,b\rx,1.5\r", "a, b \nx, 1.5\n", "a,b,\nx,1.5,\n", "\"a\",\"b\"\n\"x\",\"1.5\"\n"} {
		if df, err := Read(strings.NewReader(text)); err != nil || exactly(df) != `["a" "b"] [string float] "x" 1.5` {
			t.Errorf("%q: got %s, %v", text, exactly(df), err)
		}
	}
}

func TestBrokenFilesAreErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "header row",
		"a,b\n1,2\n3\n":                  "line 3",
		"a\n\"open\n":                    "line 2",
		"a\nGy\xf5r\n":                   "line 2",
		"Report,\na,b\n1,2\n":            "column 2 has values but no name",
		"a;b\n1;2\n":                     "semicolons",
		"\xff\xfea\x00":                  "UTF-16",
		strings.Repeat(",", maxColumns):  "2001 columns",
		strings.Repeat("\n", maxCells+1): "30000000 cells",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(spreadsheetFile)
	f.Add("\"a\"\"\r\n\",b\n'=1,\"\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		df, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		if back, err := Read(strings.NewReader(written(t, df))); err != nil || exactly(back) != exactly(df) {
			t.Errorf("%v\n got %s\nwant %s", err, exactly(back), exactly(df))
		}
	})
}
