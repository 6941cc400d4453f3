package printable

import (
	"strings"
	"testing"
)

func TestTextForMessages(t *testing.T) {
	head, tail := strings.Repeat("α", 70), strings.Repeat("ω", 40)
	for _, test := range []struct{ got, want string }{
		{Shorten(head + "-" + tail), head + "-" + tail},
		{Shorten(head + "--" + tail), head + "…" + tail},
		{ShortenTo("αβγδεζη", 7), "αβγδεζη"},
		{ShortenTo("αβγδεζηθικ", 7), "αβγδ…ικ"},
		{Count(0, "edge"), "0 edges"},
		{Count(1, "edge"), "1 edge"},
		{Count(2, "edge"), "2 edges"},
		{Line("a\nb\x1b"), "a b\uFFFD"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}
