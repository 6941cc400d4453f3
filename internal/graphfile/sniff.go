package graphfile

import (
	"fmt"
	"slices"
	"strings"
)

// A format is a parser, with the kinds of option that mean something to it.
type format struct {
	name                string
	read                func(text string, options Options) (*File, error)
	columns, attributes bool
	verbatim            bool // its no-break spaces are meant
}

var (
	edgeListFormat     = format{name: "an edge list", read: readEdgeList, columns: true, attributes: true}
	nautyFormat        = format{name: "graph6, sparse6 or digraph6", read: readNauty}
	matrixMarketFormat = format{name: "Matrix Market", read: readMatrixMarket}
	graphMLFormat      = format{name: "GraphML", read: readGraphML, attributes: true, verbatim: true}
	gmlFormat          = format{name: "GML", read: readGML, attributes: true}
	dotFormat          = format{name: "DOT", read: readDOT, attributes: true}
)

func (f format) accepts(o Options) error {
	switch {
	case !f.columns && (o.Header || o.NoHeader || o.From != ""):
		return fmt.Errorf("the file is %s, and the options header, noheader, from and to are for edge lists", f.name)
	case !f.attributes && o.Weight != "":
		return fmt.Errorf("the file is %s, which has no columns or attributes for the option weight", f.name)
	}
	return nil
}

const dotGap = `(?:\s|//.*\n|/\*(?s:.*?)\*/)`

var (
	matrixMarketStart = &pattern{source: `(?im)%%MatrixMarket|^\s*%\s*MatrixMarket\s+matrix\s`}
	xmlStart          = &pattern{source: `^<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html|svg)[\s>])`}
	gmlStart          = &pattern{source: `^(?:\w+\s+(?:"[^"]*"|[-+.\d]+)\s+|#.*\n\s*)*(?i:graph)\s*\[|\ngraph\s*\[\s`}
	// "graph b {}" with more lines after it is an edge as NetworkX writes it.
	dotStart = &pattern{source: `^(?i:strict\s+)?(?i:di)?(?i:graph)\b` + dotGap + `*(?:"(?:[^"\\]|\\.)*"|[^\s{"]+)?` + dotGap +
		`*\{(?:[^}']|\}\s*$|$)`}

	// foreign are formats whose lines could pass for edges.
	foreign = []struct {
		start *pattern
		name  string
	}{
		{&pattern{source: `^(?i)\*(vertices|network)\s`}, "Pajek"},
		{&pattern{source: `^(\{\s*"|\[\s*[\[{])`}, "JSON"},
		{&pattern{source: `^(c( .*)?\n+)*p +(edge|edges|col|sp|max|tw) +\d+ +\d+`}, "DIMACS"},
		{&pattern{source: `^(?i)nodedef>`}, "GDF"},
		{&pattern{source: `^(?i)dl\s+n\s*=`}, "UCINET DL"},
		{&pattern{source: `^LEDA\.GRAPH`}, "LEDA"},
		{&pattern{source: `^1 .*\n2 .*\n(\d+ .*\n)*#\n\d+ \d+`}, "Trivial Graph Format"},
		{&pattern{source: `^version https://git-lfs`}, "a Git LFS pointer"},
	}
)

// sniff tells the format from the start of the text.
func sniff(text, name string) (format, error) {
	const window = 16 << 10
	body := skipComments(text)
	comments := text[:len(text)-len(body)]
	head := body[:min(len(body), window)]
	switch {
	case matrixMarketStart.matches(comments[:min(len(comments), window)]):
		return matrixMarketFormat, nil
	case xmlStart.matches(head):
		return graphMLFormat, nil
	case dotStart.matches(head):
		return dotFormat, nil
	case gmlStart.matches(head):
		return gmlFormat, nil
	case looksLikeLGL(text[:min(len(text), window)]):
		return format{}, at(1, errForeign("LGL"))
	case looksLikeNauty(body, name):
		return nautyFormat, nil
	}
	for _, other := range foreign {
		if other.start.matches(head) {
			return format{}, at(lineOf(text, len(comments)), errForeign(other.name))
		}
	}
	return edgeListFormat, nil
}

// looksLikeLGL recognises lists of neighbours under comments such as "# Ann".
func looksLikeLGL(head string) bool {
	if !strings.HasPrefix(head, "# ") {
		return false
	}
	headings, neighbours, heading := map[string]bool{}, map[string]bool{}, ""
	for line := range strings.Lines(head) {
		switch words := strings.Fields(line); {
		case len(words) == 2 && words[0] == "#":
			heading = words[1]
			headings[heading] = true
		case len(words) > 2 || slices.Contains(words[:min(len(words), 1)], heading):
			return false
		case len(words) > 0:
			neighbours[words[0]] = true
		}
	}
	for name := range headings {
		if neighbours[name] && len(headings) > 1 {
			return true
		}
	}
	return false
}

func errForeign(name string) error {
	return fmt.Errorf("this is %s; the formats that can be read are edge lists, graph6, sparse6, digraph6, Matrix Market, GraphML, GML and DOT", name)
}

// skipComments returns text from its first character outside blanks and comments.
func skipComments(text string) string {
	for {
		text = strings.TrimLeft(text, " \t\n")
		switch {
		case isComment(text):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		default:
			return text
		}
	}
}

func isComment(line string) bool {
	return line != "" && (line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//"))
}
