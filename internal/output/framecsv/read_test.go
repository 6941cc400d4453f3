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
	for _, text := range []string{
		"a,b\rx,1.5\r", "a, b \nx, 1.5\n", "a,b,\nx,1.5,\n", "\"a\",\"b\"\n\"x\",\"1.5\"\n",
		"sep=;\na;b\nx;1,5\n", "\ufeffSEP=;;;\r\na;b\r\nx;1.5\r\n", "sep=,\na,b\nx,1.5\n", "sep=\t\na\tb\nx\t1.5\n", "sep=|\na|b\nx|1.5\n",
		"a;b\nx;1,5\n", "a\tb\nx\t1,5\n", "\"a\";\"b\"\n\"x\";1,5\n", "\"a\";\"b\"\n\"x\";\"1,5\"\n",
		"  \na,b\n \t\nx,1.5\n\u00a0\n", ",,,\na,b\n,\nx,1.5\n , \n,,,\n", ";\na;b\n;\nx;1,5\n", "\"a\",\"b\"\n\"\",\"\"\n\"x\",\"1.5\"\n",
	} {
		if df, err := Read(strings.NewReader(text)); err != nil || exactly(df) != `["a" "b"] [string float] "x" 1.5` {
			t.Errorf("%q: got %s, %v", text, exactly(df), err)
		}
	}
}

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n−3,1.5e−7\n–4,−Inf\n":               `[int float] -3 1.5e-07 -4 -Inf`,
		"a,b\n１２,－０．５\n":                          `[int float] 12 -0.5`,
		"a,b\n\"12,000\",0.5\n8,\"-1,234.5\"\n":   `[int float] 12000 0.5 8 -1234.5`,
		"a;b\n12.000;0,5\n8;−1.234,5\n":           `[int float] 12000 0.5 8 -1234.5`,
		"a;b\n12\u00a0000;1,250\n8;1,5E-07\n":     `[int float] 12000 1.25 8 1.5e-07`,
		"a;b\n1,250;0,5\n":                        `[float float] 1.25 0.5`,
		"a\tb\n1.250\t0.5\n":                      `[float float] 1.25 0.5`,
		"a,b\n1.250,2\n":                          `[float int] 1.25 2`,
		"a,b\nNA,NA\n#N/A,TRUE\n2,n/a\n":          `[int bool] <nil> <nil> <nil> true 2 <nil>`,
		"a,b\nNA,−x\nEU,−3\n":                     `[string string] "NA" "−x" "EU" "−3"`,
		"a,b\n\"−3\",(1)\n":                       `[string string] "−3" "(1)"`,
		"a,b\n\"1,3\",\"100,200\"\n5,\"1,000\"\n": `[string string] "1,3" "100,200" "5" "1,000"`,
		"a,b\n\"1,250\",1\n950,2\n":               `[string int] "1,250" 1 "950" 2`,
		"a;b\n24.12.2026;1,2,5\n":                 `[string string] "24.12.2026" "1,2,5"`,
	} {
		if df, err := Read(strings.NewReader(text)); err != nil || exactly(df) != `["a" "b"] `+want {
			t.Errorf("%q: got %s, %v; want %s", text, exactly(df), err, want)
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
		"sep=;\na;b\n1;2;3\n":            "line 3 has 3 cells",
		"Report\na;b\n1;2\n":             "semicolons or tabs",
		"Report\na,b\n1,2\n":             `starts with "Report"`,
		" \n,,\n":                        "header row",
		"a;b\n1;950\n2;1,250\n":          "1,250 may be a decimal mark",
		"a\tb\tc\n0.5\t0,5\t1.250\n":     "1.250 may be a decimal mark",
		"\xff\xfea\x00":                  "UTF-16",
		strings.Repeat(",", MaxColumns):  "2001 columns",
		strings.Repeat("\n", MaxCells+1): "30000000 cells",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(spreadsheetFile)
	f.Add("sep=;\na;b\n;\n−1.234,5;NA\n")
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
