package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

var xmlStart = &scan.Pattern{Source: `^<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html|svg)[\s>])`}

// An xmlWalker visits the elements of a document, within the limits.
type xmlWalker struct {
	decoder *xml.Decoder
	depth   int
}

func newXMLDecoder(text string) *xml.Decoder {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

// xmlRoot returns the name of the root element, or "" if none comes soon.
func xmlRoot(text string) string {
	decoder := newXMLDecoder(text[:min(len(text), build.MaxAttributes)])
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if root, ok := token.(xml.StartElement); ok {
			return root.Name.Local
		}
	}
}

// walk gives visit each child of the root element, which must have this name.
func (w *xmlWalker) walk(text, root string, visit func(xml.StartElement) error) error {
	offset := 0
	for tag := range strings.SplitSeq(text, "<") { // encoding/xml gathers all attributes before it yields any
		if len(tag) > build.MaxAttributes && strings.Count(tag, "=") > build.MaxAttributes {
			return scan.ErrorAt(scan.LineOf(text, offset), "an element has more than the limit of %d attributes", build.MaxAttributes)
		}
		offset += len(tag) + 1
	}
	w.decoder = newXMLDecoder(text)
	_, err := w.children(func(element xml.StartElement) error {
		if element.Name.Local != root {
			return build.Foreign(fmt.Sprintf("XML with the root element %s", scan.Quote(element.Name.Local)))
		}
		_, err := w.children(visit)
		return err
	})
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return scan.ErrorAt(syntax.Line, "the XML is broken: %.200s", syntax.Msg)
	}
	return scan.At(w.line(), err)
}

func (w *xmlWalker) line() int {
	line, _ := w.decoder.InputPos()
	return line
}

// children reads to the end of the open element and returns its own text.
// visit must read each child to its end.
func (w *xmlWalker) children(visit func(xml.StartElement) error) (string, error) {
	if w.depth > build.MaxDepth {
		return "", build.ErrTooDeep
	}
	w.depth++
	defer func() { w.depth-- }()
	var text []byte
	for {
		token, err := w.decoder.Token()
		if err == io.EOF {
			return "", nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return "", err
			}
		case xml.CharData:
			if len(text) <= build.MaxName {
				text = append(text, token...)
			}
		case xml.EndElement:
			return strings.TrimSpace(string(text)), nil
		}
	}
}

func (w *xmlWalker) skip(xml.StartElement) error {
	_, err := w.children(w.skip)
	return err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// declareEnds returns the vertices that an edge's element names.
func declareEnds(b *build.Builder, nodes *build.Declarations, edge xml.StartElement, line int) ([2]int, error) {
	source, target := attribute(edge, "source"), attribute(edge, "target")
	if source == "" || target == "" {
		return [2]int{}, errors.New("an edge lacks its source or its target")
	}
	return nodes.Ends(b, source, target, line)
}

// applyWithoutGroups numbers the declared nodes, apart from the groups that only frame others.
func applyWithoutGroups(b *build.Builder, nodes *build.Declarations, isGroup func(place int) bool) error {
	linked, declared := make([]bool, b.N), b.N
	for _, l := range b.Links {
		linked[l.From], linked[l.To] = true, true
	}
	if err := nodes.Apply(b, func(place int) bool { return isGroup(place) && !linked[nodes.Order[place]] }); err != nil {
		return err
	}
	if b.N < declared {
		b.Notef("left out %s that only held other nodes", printable.Count(declared-b.N, "group"))
	}
	return nil
}
