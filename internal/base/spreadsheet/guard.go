// Package spreadsheet keeps the text in a CSV file from being changed or run by
// the program that opens it.
package spreadsheet

import (
	"strconv"
	"strings"
	"unicode"
)

// Guard puts an apostrophe before text that a spreadsheet would run as a
// formula, or rewrite as a number or a date.
func Guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes [Guard], and leaves any other apostrophe.
func Unguard(text string) string {
	if needsGuard(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}

// needsGuard looks past apostrophes, so that guarding can be undone.
func needsGuard(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) || unicode.IsControl(r) })
	if text == "" {
		return false
	}
	if strings.ContainsRune("=+-@＝＋－＠", []rune(text)[0]) {
		return true
	}
	// A spreadsheet shows a short whole number just as it was written.
	const shownInFull = 11
	if n, err := strconv.Atoi(text); err == nil && strconv.Itoa(n) == text && len(text) <= shownInFull {
		return false
	}
	return strings.ContainsRune("0123456789.", rune(text[0])) && strings.Trim(text, "0123456789.,:/+-eE% ") == ""
}
