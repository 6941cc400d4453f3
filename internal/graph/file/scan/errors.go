package scan

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A LineError is a fault at a known line of a file, or row of a table.
type LineError struct {
	Unit  string
	line  int
	cause error
}

func (e *LineError) Error() string { return fmt.Sprintf("%s %d: %v", e.Unit, e.line, e.cause) }

func (e *LineError) Unwrap() error { return e.cause }

// At places err on a line, unless it is nil or has its place already. Lines count from 1, and any other number is no line.
func At(line int, err error) error {
	if err == nil || line <= 0 {
		return err
	}
	if _, placed := errors.AsType[*LineError](err); placed {
		return err
	}
	return &LineError{"line", line, err}
}

// ErrorAt returns a new error that is placed on a line.
func ErrorAt(line int, format string, args ...any) error {
	return At(line, fmt.Errorf(format, args...))
}

// LineOf returns the number of the line that holds text[offset].
func LineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// Quote shows a piece of a file in a message.
func Quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}

// FirstError returns the first of errs that is not nil.
func FirstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
