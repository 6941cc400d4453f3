package cli

import (
	"context"
	"flag"
	"os"
	"path/filepath"

	"pushsum/internal/cli/recipes"
)

func init() {
	register(command{
		name:    "datasets",
		usage:   "[--out DIR]",
		summary: "rebuild the datasets and the README's figure",
		details: "Computes datasets/*.csv and docs/figure.png afresh, and replaces them.\n" +
			"Run it at the top of a clone, or give a folder to put them in.",
		define: defineDatasets,
	})
}

func defineDatasets(flags *flag.FlagSet) action {
	out := flags.String("out", "", "write below `DIR` instead of in the clone")
	return func(ctx context.Context, env Environment, arguments []string) error {
		if len(arguments) > 0 {
			return usagef("unexpected argument %q; all datasets are rebuilt together", arguments[0])
		}
		// Elsewhere, files with these names would be the user's own.
		if _, err := os.Stat(filepath.Join("internal", "cli", "recipes", "recipes.go")); err != nil && *out == "" {
			return usagef("this folder is not the top of a clone, so --out must name a folder to write in")
		}
		return recipes.Build(ctx, *out, func(path string) { env.printf("%s\n", path) })
	}
}
