package format

import (
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// A pajekNetwork reads the lines of one network's sections.
type pajekNetwork struct {
	build.Builder
	attributes build.AttributeReader
	line       int
	firstMode  int // vertices of the first of two kinds, or 0
	listed     []pajekVertex
	places     map[int]int // of the vertices, if their numbers are not 1 to N

	sections, matrices int // that hold links
	relations          map[string]bool
	timed              bool
	matrixLine         int // of the open matrix, or 0
	entries            int // that it has had
}

type pajekVertex struct {
	number, line int
	label        string
}

func (n *pajekNetwork) readSize(text string, all *collection) error {
	total, rest := cutWord(text)
	first, _ := cutWord(rest)
	vertices, ok := parseCount(total)
	firstMode, _ := parseCount(first)
	if !ok || firstMode > vertices {
		return fmt.Errorf("%s is not a number of vertices, followed at most by the number in the first mode", scan.Quote(text))
	}
	if n.N = int(vertices); firstMode < vertices {
		n.firstMode = int(firstMode)
	}
	return all.claim(vertices, 0)
}

// cutPajekWord is like cutWord, but keeps a quoted text whole. NetworkX does
// not escape quotation marks, so only one before a blank closes the text.
func cutPajekWord(text string) (word, rest string) {
	if !strings.HasPrefix(text, `"`) {
		return cutWord(text)
	}
	for end := 1; end < len(text); end++ {
		if after := text[end+1:]; text[end] == '"' && (after == "" || after[0] == ' ' || after[0] == '\t') {
			return text[1:end], strings.TrimLeft(after, " \t")
		}
	}
	word, _ = cutWord(text)
	return word, "" // searching the rest again for each word would take quadratic time
}

func (n *pajekNetwork) readVertex(text string, line int) error {
	word, rest := cutWord(text)
	number, err := strconv.Atoi(word)
	switch {
	case err != nil:
		return fmt.Errorf("%s does not start with a vertex's number", scan.Quote(text))
	case len(n.listed) == n.N:
		return fmt.Errorf("there are more than the %d vertices that line %d promises", n.N, n.line)
	}
	label, _ := cutPajekWord(rest)
	if strings.Contains(label, "&#") {
		label = html.UnescapeString(label)
	}
	n.listed = append(n.listed, pajekVertex{number, line, label})
	return nil
}

// nameVertices allows for NetworkX, which takes the vertices' numbers from their attribute id.
func (n *pajekNetwork) nameVertices() error {
	n.NumberFromOne(n.N)
	if len(n.listed) == 0 {
		return nil
	}
	if stray := slices.IndexFunc(n.listed, func(v pajekVertex) bool { return v.number < 1 || v.number > n.N }); stray >= 0 {
		if v := n.listed[stray]; len(n.listed) < n.N {
			return scan.ErrorAt(v.line, "%d is not a vertex from 1 to %d", v.number, n.N)
		}
		n.places = make(map[int]int, n.N)
		for place, v := range n.listed {
			n.places[v.number], n.Names[place] = place, strconv.Itoa(v.number)
		}
	}
	labels, seen := make([]string, n.N), make([]bool, n.N)
	for _, v := range n.listed {
		place := v.number - 1
		if n.places != nil {
			place = n.places[v.number]
		}
		if seen[place] {
			return scan.ErrorAt(v.line, "the vertex %d is listed twice", v.number)
		}
		seen[place], labels[place] = true, v.label
	}
	n.listed = nil
	nameByLabels(&n.Builder, labels)
	return nil
}

// nameByLabels replaces the vertices' numbers, and says so if the labels cannot.
func nameByLabels(b *build.Builder, labels []string) {
	b.Names = build.ChooseNames(b.Names, labels)
	if !slices.Equal(b.Names, labels) && slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
		b.Notef("named the vertices by their numbers, as their labels do not tell them all apart")
	}
}

// openLinks returns the reader of a section's lines.
func (n *pajekNetwork) openLinks(section, heading string, line int) func(text string, line int) error {
	n.sections++
	if relation, numbered := strings.CutPrefix(heading, ":"); numbered {
		relation, _ = cutWord(strings.TrimSpace(relation))
		n.meetRelation(relation)
	}
	directed := strings.HasPrefix(section, "arcs")
	switch {
	case section == "matrix":
		n.matrices, n.matrixLine, n.entries = n.matrices+1, line, 0
		return n.readEntries
	case strings.HasSuffix(section, "list"):
		return func(text string, line int) error { return n.readList(text, directed, line) }
	}
	return func(text string, line int) error { return n.readLink(text, directed, line) }
}

// meetRelation remembers enough to tell one relation from several.
func (n *pajekNetwork) meetRelation(number string) {
	if n.relations == nil {
		n.relations = map[string]bool{}
	}
	if len(n.relations) < 2 {
		n.relations[number] = true
	}
}

func (n *pajekNetwork) closeSection() error {
	if n.Names == nil {
		return n.nameVertices()
	}
	line := n.matrixLine
	n.matrixLine = 0
	if rows, columns := n.matrixSize(); line > 0 && n.entries != rows*columns {
		return scan.ErrorAt(line, "the matrix needs %d rows of %d entries, but has %d entries in all", rows, columns, n.entries)
	}
	return nil
}

// cutVertex returns the vertex at the start of text.
func (n *pajekNetwork) cutVertex(text string) (v int, rest string, err error) {
	word, rest := cutWord(text)
	if n.places == nil {
		v, err = build.ParseVertex(word, n.N)
		return v, rest, err
	}
	number, err := strconv.Atoi(word)
	v, listed := n.places[number]
	if err != nil || !listed {
		return 0, "", fmt.Errorf("%s is not the number of a vertex", scan.Quote(word))
	}
	return v, rest, nil
}

func (n *pajekNetwork) readLink(text string, directed bool, line int) error {
	if word, rest := cutWord(text); strings.HasSuffix(word, ":") {
		n.meetRelation(word[:len(word)-1])
		text = rest
	}
	from, text, badFrom := n.cutVertex(text)
	to, text, badTo := n.cutVertex(text)
	err, weight := scan.FirstError(badFrom, badTo), build.NoWeight
	for first := true; err == nil && text != "" && text[0] != '%'; first = false {
		var key, value string
		switch key, text = cutPajekWord(text); {
		case strings.HasPrefix(key, "["):
			n.timed = true
		case first && (text == "" || !isPajekKey(key)):
			err = n.attributes.Read("weight", key, &weight)
		default:
			value, text = cutPajekWord(text)
			err = n.attributes.Read(key, value, &weight)
		}
	}
	if err != nil {
		return err
	}
	return n.Add(from, to, weight, directed, line)
}

// isPajekKey tells the name of an attribute, such as the c of "c Blue", from a weight.
func isPajekKey(word string) bool {
	word = strings.ToLower(word)
	return word != "" && word[0] >= 'a' && word[0] <= 'z' && !slices.Contains([]string{"nan", "inf", "infinity", "none"}, word)
}

func (n *pajekNetwork) readList(text string, directed bool, line int) error {
	from, text, err := n.cutVertex(text)
	for err == nil && text != "" && text[0] != '%' {
		var to int
		if to, text, err = n.cutVertex(text); err == nil {
			err = n.Add(from, to, build.NoWeight, directed, line)
		}
	}
	return err
}

// matrixSize allows for two modes, where the first has the rows and the second the columns.
func (n *pajekNetwork) matrixSize() (rows, columns int) {
	if n.firstMode > 0 {
		return n.firstMode, n.N - n.firstMode
	}
	return n.N, n.N
}

// readEntries counts entries and not lines, as a long row may be wrapped.
func (n *pajekNetwork) readEntries(text string, line int) error {
	rows, columns := n.matrixSize()
	for word := range strings.FieldsSeq(text) {
		if n.entries == rows*columns {
			return fmt.Errorf("the matrix has more than its %d rows of %d entries", rows, columns)
		}
		weight, ok := scan.ParseNumber(word)
		if !ok {
			return fmt.Errorf("the entry %s is not a finite number", scan.Quote(word))
		}
		if weight != 0 {
			if err := n.Add(n.entries/columns, n.firstMode+n.entries%columns, weight, n.firstMode == 0, line); err != nil {
				return err
			}
		}
		n.entries++
	}
	return nil
}

func (n *pajekNetwork) finish() (network.EdgeList, error) {
	if err := n.closeSection(); err != nil {
		return network.EdgeList{}, err
	}
	if len(n.relations) > 1 {
		n.Notef("joined the network's relations into one graph")
	}
	if n.timed {
		n.Notef(timeIgnored)
	}
	n.attributes.Note(&n.Builder)
	if n.matrices > 0 && n.Options.Weight != "" && !strings.EqualFold(n.Options.Weight, "weight") {
		return network.EdgeList{}, fmt.Errorf("a matrix's entries have no attribute %s", scan.Quote(n.Options.Weight))
	}
	if n.matrices == n.sections && n.firstMode == 0 {
		return n.FinishMatrix(n.line)
	}
	return n.Finish(n.line)
}
