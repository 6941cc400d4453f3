package sheets

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// What people write for each half of a marker, without spaces. Further typos are found by their distance.
var (
	verbs = []struct{ right, written string }{
		{"BEGIN", "begin begins beginning beg start starts strat statr sart stat"},
		{"END", "end ends ending edn ned ed en nd endd emd enf stop stops finish"},
	}
	nouns = []struct{ right, written string }{
		{solution, "solution solutions soln sol answer answers"},
		{"HIDDEN TESTS", "hiddentests hiddentest hiddenchecks testshidden hidden"},
		{"MARK SCHEME", "markscheme markingscheme gradingscheme"},
	}
	// padding may stand around and between the halves.
	padding = strings.Fields("of the my model here below above for to exercise ex question part task step block code section region todo")

	comment = regexp.MustCompile(`(//|/\*|<!--)(.*)`)
	// notGo matches a line with another language's comment sign, or with nothing but words.
	notGo   = regexp.MustCompile(`^\s*([#%;<=]|--|\*+\s|/)|^[\pL\pN\pZ\s]*$`)
	clauses = regexp.MustCompile(`[:;(),—]| - `)
)

// meantMarker returns the marker that a line which has none was meant to be, or "".
// A misspelt pair would hand out what lies between them, so a doubtful line counts.
func meantMarker(line string, isCode bool) string {
	text, isComment := line, false
	if match := comment.FindStringSubmatch(line); match != nil {
		text, isComment = match[2], true
	} else if isCode && !notGo.MatchString(line) {
		return ""
	}
	for _, clause := range append(clauses.Split(text, -1), text) {
		if meant := markerIn(wordsOf(clause), isComment); meant != "" {
			return meant
		}
	}
	// Some tools mark a region with its name alone.
	name := strings.Join(wordsOf(text), "")
	if noun := nounOf(strings.ToLower(name)); noun != "" {
		switch text = strings.TrimSpace(text); {
		case strings.HasPrefix(text, "</") || isComment && strings.HasPrefix(text, "/") && !strings.HasPrefix(text, "//"):
			return "END " + noun
		case isComment && name == strings.ToUpper(name):
			return "BEGIN " + noun
		}
	}
	return ""
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// markerIn finds the marker that these words make, less their padding. Further words make it a
// sentence, unless the marker is in capitals, or opens a comment as in "begin solution by halving" or "start soln gap".
func markerIn(words []string, isComment bool) string {
	const mostWords = 4
	kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return len(word) == 1 || slices.Contains(padding, strings.ToLower(word))
	})
	for count := min(len(kept), mostWords); count > 0; count-- {
		written := strings.Join(kept[:count], "")
		meant := markerOf(strings.ToLower(written))
		hasOnlyALabel := isComment && len(kept) == count+1 && slices.Equal(words[:count], kept[:count]) && verbOf(strings.ToLower(words[0])) != ""
		isPlain := isComment && strings.EqualFold(strings.Join(words[:count], " "), meant)
		if meant != "" && (count == len(kept) || written == strings.ToUpper(written) || hasOnlyALabel || isPlain) {
			return meant
		}
	}
	return ""
}

// markerOf reads letters as a verb and a noun, in either order.
func markerOf(letters string) string {
	const longestVerb = 10
	for n := 2; n <= longestVerb && n < len(letters); n++ {
		cut := len(letters) - n
		for _, halves := range [][2]string{{letters[:n], letters[n:]}, {letters[cut:], letters[:cut]}} {
			if verb, noun := verbOf(halves[0]), nounOf(halves[1]); verb != "" && noun != "" {
				return verb + " " + noun
			}
		}
	}
	return ""
}

func verbOf(word string) string {
	for _, verb := range verbs {
		if slices.Contains(strings.Fields(verb.written), word) {
			return verb.right
		}
	}
	// Too many words are one slip from end or start: and, send, star, smart.
	if isWithin(1, []rune(word), []rune("begin")) {
		return "BEGIN"
	}
	return ""
}

func nounOf(word string) string {
	for _, noun := range nouns {
		for written := range strings.FieldsSeq(noun.written) {
			slips := 0
			if len(written) >= len("solution") {
				slips = 1
				if strings.HasPrefix(word, written[:1]) { // resolution and evolution are no typos
					slips = 2
				}
			}
			if isWithin(slips, []rune(word), []rune(written)) {
				return noun.right
			}
		}
	}
	return ""
}

// isWithin reports whether so many letters added, dropped, changed or swapped turn a into b.
func isWithin(slips int, a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if slips == 0 || len(a) == 0 || len(b) == 0 {
		return len(a)+len(b) <= slips
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return isWithin(slips-1, a[1:], b) || isWithin(slips-1, a, b[1:]) || isWithin(slips-1, a[1:], b[1:]) ||
		swapped && isWithin(slips-1, a[2:], b[2:])
}
