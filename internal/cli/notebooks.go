package cli

import (
	"context"
	"errors"
	"flag"
	"strings"

	"pushsum/internal/cli/jupyter"
	"pushsum/internal/cli/parameters"
)

func init() {
	register(command{
		name:    "lab",
		usage:   "[--no-browser] [--port N]",
		summary: "open JupyterLab on the notebooks",
		details: `Sets up what is missing, then opens JupyterLab on the tour. Outside a clone it
first lays out notebooks/ and datasets/ in the current folder, keeping every
file that you changed. The server listens on 127.0.0.1 only, behind a token.`,
		define: defineLab,
	})
	register(command{
		name:    "run",
		usage:   "[--out DIR] [--refresh] [--set NAME=VALUE]… [NOTEBOOK…]",
		summary: "execute notebooks, and write them as .ipynb and .html",
		details: `Executes notebooks through the GoNB kernel, each in its own folder, and writes
each as .ipynb and .html, with an index.html. A NOTEBOOK may be a folder; with
none, everything under notebooks/ runs. Exits with 1 if a cell fails.

--set gives a new value to a variable in the cell tagged "parameters", for this
run alone: pushsum run --set graph=cycle:200 notebooks/00-tour.ipynb`,
		define: defineRun,
	})
	register(command{
		name:    "kernel",
		usage:   "[--prefix DIR]",
		summary: "register the kernel with your own Jupyter, VS Code or JupyterHub",
		details: `Registers the kernel "Go (pushsum)" for the current user. It carries its own
copy of the library, and leaves any other GoNB kernel as it is. Run it again
after updating pushsum.`,
		define: defineKernel,
	})
}

func (e Environment) host() jupyter.Host {
	return jupyter.Host{Source: e.Source, Results: e.Stdout, Progress: e.Stderr}
}

func defineLab(flags *flag.FlagSet) action {
	var settings jupyter.LabSettings
	flags.BoolVar(&settings.NoBrowser, "no-browser", false, "print the address without opening it")
	flags.IntVar(&settings.Port, "port", 0, "listen on port `N` (default: the first free one from 8888)")
	return func(ctx context.Context, env Environment, arguments []string) error {
		if len(arguments) > 0 {
			return usagef("unexpected argument %q; lab serves the current folder", arguments[0])
		}
		if settings.Port < 0 || settings.Port > 65535 {
			return usagef("port %d is not between 1 and 65535", settings.Port)
		}
		return jupyter.Lab(ctx, env.host(), settings)
	}
}

func defineRun(flags *flag.FlagSet) action {
	var settings jupyter.RunSettings
	flags.StringVar(&settings.Out, "out", "out", "write the results to `DIR`")
	flags.BoolVar(&settings.Refresh, "refresh", false, "also store the new outputs in each notebook that succeeds")
	flags.Func("set", "run with the parameter `NAME=VALUE`; may be repeated", func(text string) error {
		name, value, found := strings.Cut(text, "=")
		if !found || name == "" {
			return errors.New("write NAME=VALUE, such as graph=cycle:200")
		}
		settings.Set = append(settings.Set, parameters.Setting{Name: name, Value: value})
		return nil
	})
	return func(ctx context.Context, env Environment, arguments []string) error {
		if settings.Out == "" {
			return usagef("--out needs the name of a folder")
		}
		if settings.Refresh && len(settings.Set) > 0 {
			return usagef("--refresh would store outputs that do not belong to the notebook's own parameters; leave out --set, or edit the notebook")
		}
		settings.Notebooks = arguments
		err := jupyter.Run(ctx, env.host(), settings)
		if _, mistaken := errors.AsType[*jupyter.SettingError](err); mistaken {
			return usageError(err.Error())
		}
		return err
	}
}

func defineKernel(flags *flag.FlagSet) action {
	prefix := flags.String("prefix", "", "register in `DIR`/share/jupyter; /usr/local serves all users")
	return func(ctx context.Context, env Environment, arguments []string) error {
		if len(arguments) > 0 {
			return usagef("unexpected argument %q", arguments[0])
		}
		return jupyter.Register(ctx, env.host(), *prefix)
	}
}
