// Pushsum opens and runs notebooks on the convergence rate of push-sum
// averaging, and runs parameter studies. See `pushsum --help`.
package main

import (
	"embed"
	"os"

	"pushsum/internal/cli"
)

// source lets an installed binary work without the clone. The patterns pass
// over what users save beside the notebooks, as one name with a colon or an
// apostrophe would stop the build.
//
//go:embed go.mod go.sum main.go internal pkg datasets/*.go datasets/*.csv datasets/README.md
//go:embed notebooks/README.md notebooks/[0-9][0-9]-*.ipynb notebooks/exercises/*.ipynb notebooks/solutions/*.ipynb
var source embed.FS

func main() {
	env := cli.Environment{Stdout: os.Stdout, Stderr: os.Stderr, Source: source}
	os.Exit(cli.Main(cli.Interruptible(), env, os.Args[1:]))
}
