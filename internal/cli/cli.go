// Package cli is the pushsum command. Each subcommand has a file of its own,
// which registers it from an init function.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strings"

	"pushsum/internal/base/version"
)

// Exit codes, as shells and Go's own tools use them.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Environment is what a command gets from the process that runs it.
type Environment struct {
	Stdout, Stderr io.Writer
	// Source is the module as the binary carries it: library, notebooks and datasets.
	Source fs.FS
}

// printf writes a result. Like warnf, it has nowhere to report a closed stream.
func (e Environment) printf(format string, values ...any) {
	_, _ = fmt.Fprintf(e.Stdout, format, values...)
}

// warnf writes progress, warnings and errors.
func (e Environment) warnf(format string, values ...any) {
	_, _ = fmt.Fprintf(e.Stderr, format, values...)
}

// An action runs a command on the arguments that are not flags. Its context
// ends when the user interrupts it.
type action func(ctx context.Context, env Environment, arguments []string) error

type command struct {
	name    string
	usage   string // what follows the name, such as "[--out DIR] [NOTEBOOK…]"
	summary string // one line for the list of commands
	details string // paragraphs for the command's own help
	hidden  bool   // for the toolkit's own use, so left out of the list
	// define declares the command's flags and returns the action that reads them.
	define func(flags *flag.FlagSet) action
}

var commands = map[string]command{}

func register(c command) { commands[c.name] = c }

// A usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, values ...any) error {
	return usageError(fmt.Sprintf(format, values...))
}

// Main runs a command line, given without the program's name, and returns its exit code.
func Main(ctx context.Context, env Environment, arguments []string) int {
	if len(arguments) == 0 {
		env.warnf("%s", overview())
		return exitUsage
	}
	name, rest := arguments[0], arguments[1:]
	switch name {
	case "--version", "-version", "-V", "version":
		env.printf("pushsum %s (%s, %s/%s)\n", version.Number, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return 0
	case "--help", "-help", "-h", "help":
		if len(rest) == 0 || strings.HasPrefix(rest[0], "-") {
			env.printf("%s", overview())
			return 0
		}
		name, rest = rest[0], []string{"--help"}
	}
	c, known := commands[name]
	if !known {
		env.warnf("pushsum: unknown command %q; the commands are %s\nSee 'pushsum --help'.\n", name, strings.Join(listedNames(), ", "))
		return exitUsage
	}
	return c.run(ctx, env, rest)
}

func (c command) run(ctx context.Context, env Environment, arguments []string) int {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := c.define(flags)
	operands, err := parse(flags, arguments)
	if errors.Is(err, flag.ErrHelp) {
		env.printf("%s", c.help(flags))
		return 0
	}
	if err != nil {
		err = usageError(err.Error())
	} else {
		err = act(ctx, env, operands)
	}
	var mistake usageError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &mistake):
		env.warnf("pushsum %s: %v\nUsage: %s\nSee 'pushsum %s --help'.\n", c.name, err, c.synopsis(), c.name)
		return exitUsage
	case ctx.Err() != nil:
		if err == ctx.Err() {
			err = errors.New("interrupted")
		}
		env.warnf("pushsum %s: %v\n", c.name, err)
		return exitInterrupted
	}
	env.warnf("pushsum %s: %v\n", c.name, err)
	return exitFailure
}

// parse accepts flags on either side of the operands, up to a "--".
func parse(flags *flag.FlagSet, arguments []string) (operands []string, err error) {
	for {
		if err := flags.Parse(arguments); err != nil {
			return nil, err
		}
		rest := flags.Args()
		used := len(arguments) - len(rest)
		if len(rest) == 0 || used > 0 && arguments[used-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, arguments = append(operands, rest[0]), rest[1:]
	}
}

func listedNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(commands)), func(name string) bool { return commands[name].hidden })
}
