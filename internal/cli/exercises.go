package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"

	"pushsum/internal/cli/sheets"
)

func init() {
	register(command{
		name:    "exercises",
		usage:   "[--out DIR] [--check | --force] [SOLUTION…]",
		summary: "make students' sheets from solved notebooks",
		details: `Writes a copy of each solved notebook with no outputs, and with a stub in place
of the lines from BEGIN SOLUTION to END SOLUTION. These are nbgrader's markers;
its hidden tests and mark schemes are removed too. A SOLUTION may be a folder;
with none, notebooks/solutions is used. If a sheet holds somebody's work,
nothing is written.`,
		define: defineExercises,
	})
}

func defineExercises(flags *flag.FlagSet) action {
	out := flags.String("out", filepath.Join("notebooks", "exercises"), "write the sheets to `DIR`")
	check := flags.Bool("check", false, "write nothing, and exit with 1 if a sheet is not up to date")
	force := flags.Bool("force", false, "write every sheet afresh, even over somebody's work")
	return func(_ context.Context, env Environment, solutions []string) error {
		switch {
		case *out == "":
			return usagef("--out needs the name of a folder")
		case *check && *force:
			return usagef("--check writes nothing, so it cannot go with --force")
		case len(solutions) == 0:
			solutions = []string{filepath.Join("notebooks", "solutions")}
		}
		plan, err := sheets.Plan(solutions, *out)
		if err != nil {
			return err
		}
		if *check {
			return checkSheets(env, plan)
		}
		return writeSheets(env, plan, *force)
	}
}

func checkSheets(env Environment, plan []sheets.Sheet) error {
	for _, sheet := range plan {
		env.printf("%s is %s\n", sheet.Path, sheet.State)
	}
	if slices.ContainsFunc(plan, func(s sheets.Sheet) bool { return s.State != sheets.Current }) {
		return errors.New("not every sheet matches its solution; run this without --check")
	}
	return nil
}

func writeSheets(env Environment, plan []sheets.Sheet, force bool) error {
	for _, sheet := range plan {
		if sheet.State == sheets.Edited && !force {
			return fmt.Errorf("%q is %s, so nothing was written; move it away, or give --force to overwrite it", sheet.Path, sheet.State)
		}
	}
	for _, sheet := range plan {
		if sheet.State == sheets.Current && !force {
			env.printf("%s is %s\n", sheet.Path, sheet.State)
			continue
		}
		if err := sheet.Write(); err != nil {
			return err
		}
		env.printf("Wrote %s\n", sheet.Path)
	}
	return nil
}
