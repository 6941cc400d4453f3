package cli

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/base/version"
)

func TestHelpVersionAndMistakes(t *testing.T) {
	for _, c := range []struct {
		line string
		code int
		want string // on standard output after success, else on standard error
	}{
		{"--help", 0, "open JupyterLab"},
		{"-h", 0, "Commands:"},
		{"--version", 0, "pushsum " + version.Number},
		{"help run", 0, "--out DIR"},
		{"run a.ipynb --help", 0, "Usage: pushsum run"},
		{"", 2, "Commands:"},
		{"lba", 2, `unknown command "lba"`},
		{"help lba", 2, `unknown command "lba"`},
		{"run --fast", 2, "fast"},
		{"run --out", 2, "needs an argument"},
		{"run --out=", 2, "--out needs"},
		{"lab --port 70000", 2, "port 70000"},
		{"lab here", 2, `unexpected argument "here"`},
		{"kernel install", 2, `unexpected argument "install"`},
		{"run missing.ipynb", 1, `pushsum run: there is no notebook "missing.ipynb"`},
	} {
		var stdout, stderr strings.Builder
		code := Main(t.Context(), Environment{Stdout: &stdout, Stderr: &stderr}, strings.Fields(c.line))
		said, other := stdout.String(), stderr.String()
		if c.code != 0 {
			said, other = other, said
		}
		if code != c.code || !strings.Contains(said, c.want) || other != "" {
			t.Errorf("pushsum %s: exit %d, want %d and %q\nstdout: %s\nstderr: %s", c.line, code, c.code, c.want, &stdout, &stderr)
		}
	}
}

func TestFlagsMayFollowOperands(t *testing.T) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	out := flags.String("out", "", "")
	operands, err := parse(flags, []string{"a", "--out", "dir", "b", "--", "--c", "--out"})
	if want := []string{"a", "b", "--c", "--out"}; err != nil || *out != "dir" || !slices.Equal(operands, want) {
		t.Errorf("out = %q, operands = %q, err = %v", *out, operands, err)
	}
}
