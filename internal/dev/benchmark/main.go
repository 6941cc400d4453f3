// Benchmark times pushsum against baseline.py, which is what a careful user of
// NumPy, SciPy and Numba would write, and against its other targets. It prints
// Markdown tables, and fails if the two sides' answers disagree.
//
//	go run ./internal/dev/benchmark [-only SECTION,…]
//
// docs/performance.md describes the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
)

// A section measures one table.
type section struct {
	name    string
	measure func(*bench) (table, error)
}

// The sections from "largest" on run only if they are asked for.
var sections = []section{
	{"baseline", (*bench).againstBaseline},
	{"targets", (*bench).otherTargets},
	{"watching", (*bench).watching},
	{"rules", (*bench).rules},
	{"dynamics", (*bench).dynamicBounds},
	{"fates", (*bench).fates},
	{"lanczos", (*bench).lanczos},
	{"notebook", (*bench).notebook},
	{"networks", (*bench).routineNetworks},
	{"optimum", (*bench).optimum},
	{"estimate", (*bench).estimates},
	{"design", (*bench).designs},
	{"largest", (*bench).largestNetworks},
	{"largest-optimum", (*bench).largestOptimum},
	{"largest-estimate", (*bench).largestEstimates},
	{"mixing", (*bench).fastestMixing},
}

// A bench holds what the sections share.
type bench struct {
	scratch  string // a folder that is removed at the end
	python   string // the baseline's interpreter, once it is installed
	progress io.Writer
}

func (b *bench) say(format string, values ...any) {
	_, _ = fmt.Fprintf(b.progress, format+"\n", values...)
}

func main() {
	serveJob()
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func run(arguments []string, results, progress io.Writer) error {
	chosen, err := chooseSections(arguments, progress)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "pushsum-benchmark-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	b := &bench{scratch: scratch, progress: progress}
	if _, err := fmt.Fprintf(results, "%s, %d cores, %s/%s, %s.\n", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version()); err != nil {
		return err
	}
	var failures []error
	for _, s := range chosen {
		t, err := s.measure(b)
		if err == nil {
			_, err = fmt.Fprint(results, "\n", t)
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return errors.Join(failures...)
}

func chooseSections(arguments []string, usage io.Writer) ([]section, error) {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	flags := flag.NewFlagSet("go run ./internal/dev/benchmark", flag.ContinueOnError)
	flags.SetOutput(usage)
	only := flags.String("only", strings.Join(names[:slices.Index(names, "largest")], ","), "the `sections` to run, from "+strings.Join(names, ", "))
	if err := flags.Parse(arguments); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("%q is not a flag; choose sections with -only", flags.Arg(0))
	}
	var chosen []section
	for name := range strings.SplitSeq(*only, ",") {
		at := slices.Index(names, strings.TrimSpace(name))
		if at < 0 {
			return nil, fmt.Errorf("there is no section %q; the sections are %s", name, strings.Join(names, ", "))
		}
		chosen = append(chosen, sections[at])
	}
	return chosen, nil
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return "Unknown processor"
}
