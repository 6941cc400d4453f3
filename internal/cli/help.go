package cli

import (
	"flag"
	"fmt"
	"strings"
)

func overview() string {
	var rows [][2]string
	for _, name := range listedNames() {
		rows = append(rows, [2]string{name, commands[name].summary})
	}
	return "pushsum finds how fast push-sum averaging converges on a network, and what\n" +
		"share a node should send.\n\n" +
		"Usage: pushsum COMMAND [ARGUMENTS]    (in a clone: go run . COMMAND [ARGUMENTS])\n\n" +
		"Commands:\n" + twoColumns(rows) +
		"\nOptions:\n" + twoColumns([][2]string{{"-h, --help", "print this help"}, {"--version", "print the version"}}) +
		"\nStart with 'pushsum lab'. 'pushsum COMMAND --help' explains a command.\n"
}

func (c command) synopsis() string {
	return strings.TrimSpace("pushsum " + c.name + " " + c.usage)
}

func (c command) help(flags *flag.FlagSet) string {
	details := c.details
	if details == "" {
		details = c.summary
	}
	text := "Usage: " + c.synopsis() + "\n\n" + strings.TrimSpace(details) + "\n"
	var rows [][2]string
	flags.VisitAll(func(f *flag.Flag) {
		value, meaning := flag.UnquoteUsage(f)
		switch f.DefValue {
		case "", "0", "0s", "false":
		default:
			meaning += fmt.Sprintf(" (default %s)", f.DefValue)
		}
		rows = append(rows, [2]string{strings.TrimSpace("--" + f.Name + " " + value), meaning})
	})
	if len(rows) > 0 {
		text += "\nOptions:\n" + twoColumns(rows)
	}
	return text
}

func twoColumns(rows [][2]string) string {
	width := 0
	for _, row := range rows {
		width = max(width, len(row[0]))
	}
	var text string
	for _, row := range rows {
		text += fmt.Sprintf("  %-*s  %s\n", width, row[0], row[1])
	}
	return text
}
