// Package printable prepares text for a message: safe to print, short, and in good grammar.
package printable

import (
	"strings"
	"unicode"
)

// Line replaces what would act on a terminal, reorder its neighbours or
// break XML, so that text stays one line of text.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\r' || r == '\t':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xFFFE || r == 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
