package parameters

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

const cell = `%env A 1
import "fmt"

var (
	graphSpec = "petersen" // or "cycle:5"
	qTilde    = 0.5
	shift, on = -3, true
	scale float64 = 2
	derived = fmt.Sprint("x")
	inner = func() { var hidden = 1 }
)
const protocolSpec = ` + "`sync`" + `
func f() { const local = 1 }
%%
var below = 1`

func TestALiteralIsReplacedByOneOfItsKind(t *testing.T) {
	for _, c := range []struct{ name, value, old, new string }{
		{"graph", "cycle:200", `"petersen"`, `"cycle:200"`},
		{"graphSpec", "", `"petersen"`, `""`},
		{"protocol", "1", "`sync`", `"1"`},
		{"qTilde", "1", "0.5", "1.0"},
		{"qTilde", "1e-9", "0.5", "1e-09"},
		{"shift", "5e4", "-3", "50000"},
		{"shift", "010", "-3", "10"},
		{"on", "false", "true", "false"},
		{"scale", "0.25", "float64 = 2", "float64 = 0.25"},
	} {
		got, err := Set(cell, []Setting{{c.name, c.value}})
		if want := strings.Replace(cell, c.old, c.new, 1); err != nil || got != want {
			t.Errorf("%s=%s gave %v and\n%s\nwant\n%s", c.name, c.value, err, got, want)
		}
	}
}

func TestSeveralValuesAreSetInAnyOrder(t *testing.T) {
	got, err := Set(`var a, b, c = "1", 2, 3.0`, []Setting{{"c", "4.25"}, {"a", "longer"}, {"b", "-70"}})
	if want := `var a, b, c = "longer", -70, 4.25`; err != nil || got != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct {
		cell     string
		settings []Setting
		want     string
	}{
		{cell, []Setting{{"derived", "x"}}, `no parameter "derived"; the parameters are graph, qTilde, shift, on, scale, protocol`},
		{cell, []Setting{{"graph", "a"}, {"graphSpec", "b"}}, "set twice"},
		{cell, []Setting{{"qTilde", "1/2"}}, `qTilde is a number, such as 0.25, not "1/2"`},
		{cell, []Setting{{"qTilde", "NaN"}}, "is a number"},
		{cell, []Setting{{"qTilde", "Inf"}}, "is a number"},
		{cell, []Setting{{"shift", "1.5"}}, "is a whole number"},
		{cell, []Setting{{"on", "os.Exit(0)"}}, "is true or false"},
		{"%%\nx := 1", []Setting{{"x", "2"}}, "declares none"},
		{"x := 1", []Setting{{"x", "2"}}, "does not parse as Go"},
	} {
		if _, err := Set(c.cell, c.settings); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.settings, err, c.want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	pieces := rapid.SliceOf(rapid.SampledFrom([]string{`"`, "`", `\`, "\n", "%%", "!ls", "+f()", "//", "é", "\xff", "$x"}))
	testkit.Check(t, func(t *rapid.T) {
		value := strings.Join(pieces.Draw(t, "pieces"), "")
		got, err := Set(`var a = ""`, []Setting{{"a", value}})
		if err != nil || strings.Contains(got, "\n") {
			t.Fatalf("got %q and %v, want one line", got, err)
		}
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p;"+got, 0)
		if err != nil {
			t.Fatal(err)
		}
		literal := file.Decls[0].(*ast.GenDecl).Specs[0].(*ast.ValueSpec).Values[0].(*ast.BasicLit)
		if back, _ := strconv.Unquote(literal.Value); back != value {
			t.Fatalf("%q reads back as %q", value, back)
		}
	})
}
