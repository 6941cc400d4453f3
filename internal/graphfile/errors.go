package graphfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A lineError is a fault at a known line of a file, or row of a table.
type lineError struct {
	unit  string
	line  int
	cause error
}

func (e *lineError) Error() string { return fmt.Sprintf("%s %d: %v", e.unit, e.line, e.cause) }

func (e *lineError) Unwrap() error { return e.cause }

// at places err on a line, unless it is nil or has its place already. Line 0 is no line.
func at(line int, err error) error {
	if err == nil || line == 0 {
		return err
	}
	if _, placed := errors.AsType[*lineError](err); placed {
		return err
	}
	return &lineError{"line", line, err}
}

func errorAt(line int, format string, args ...any) error {
	return at(line, fmt.Errorf(format, args...))
}

// lineOf returns the number of the line that holds text[offset].
func lineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// quote shows a piece of a file in a message.
func quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
