package graphs

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
)

// A family is one kind of spec. Each file registers its own.
type family struct {
	form  string // as shown in errors, such as "cycle:N"
	parse func(argument string) Graph
}

var families = map[string]family{}

func register(name, form string, parse func(argument string) Graph) {
	families[name] = family{form, parse}
}

// registerFields registers a family whose argument is a fixed list of fields between colons.
func registerFields(form string, build func(*fields) func() Graph) {
	name, _, _ := strings.Cut(form, ":")
	register(name, form, func(argument string) Graph {
		f := fields{}
		if argument != "" {
			f.left = strings.Split(argument, ":")
		}
		generate := build(&f)
		if len(f.left) > 0 {
			f.fail("it has too many parts")
		}
		if f.fault != "" {
			return failf("cannot read %q: %s; the form is %s", printable.Shorten(strings.TrimSuffix(name+":"+argument, ":")), f.fault, form)
		}
		return generate()
	})
}

// registerInts registers a family whose fields are all whole numbers.
func registerInts(form string, generate func(values []int) Graph) {
	registerFields(form, func(f *fields) func() Graph {
		values := make([]int, strings.Count(form, ":"))
		for i := range values {
			values[i] = f.int()
		}
		return func() Graph { return generate(values) }
	})
}

// Parse returns the graph that a spec describes, such as "torus:5x6x7" or
// "file:network.csv". Each generator's documentation gives its spec. A spec may
// end in suffixes, which apply from left to right:
//
//	+largest          [Graph.LargestComponent]
//	+transitive       [Graph.AssumeTransitive]
//	+weights:1,2.5    [Graph.WithWeights]
//	+add:0-5,2-7*2.5  [Graph.WithEdge]
//	+remove:0-1,2-3   [Graph.WithoutEdge]
func Parse(spec string) Graph {
	spec, suffixes := cutSuffixes(strings.TrimSpace(spec))
	name, argument := cutFamily(spec)
	kind, known := families[name]
	if name == "file" { // named here and not in an init, so that a cell that never parses links no file reader
		kind.parse = parseFile
	}
	if !known {
		var forms []string
		for _, name := range slices.Sorted(maps.Keys(families)) {
			forms = append(forms, families[name].form)
		}
		return failf("unknown graph %q; the specs are %s", printable.Shorten(spec), strings.Join(forms, "  "))
	}
	g := kind.parse(argument)
	for _, text := range slices.Backward(suffixes) {
		switch text {
		case suffix.Largest:
			g = g.LargestComponent()
		case suffix.Transitive:
			g = g.AssumeTransitive()
		default:
			g = g.derive(func(net *network.Network) (*network.Network, error) { return parseEdit(net, text) })
		}
	}
	return g
}

func cutFamily(spec string) (name, argument string) {
	name, argument, _ = strings.Cut(spec, ":")
	return strings.ToLower(strings.TrimSpace(name)), argument
}

// cutSuffixes returns a spec's suffixes, last first. But for a final +largest
// and +transitive, text that completes the path of an existing file is no suffix.
func cutSuffixes(spec string) (base string, suffixes []string) {
	for _, final := range []string{suffix.Transitive, suffix.Largest} {
		if rest, found := strings.CutSuffix(spec, final); found {
			spec, suffixes = rest, append(suffixes, final)
		}
	}
	for {
		rest, last, found := suffix.Cut(spec)
		if name, path := cutFamily(spec); !found || name == "file" && exists(path) {
			return spec, suffixes
		}
		spec, suffixes = rest, append(suffixes, last)
	}
}

// fields reads the parts of a spec in turn, and keeps the first fault.
type fields struct {
	left  []string
	fault string
}

func (f *fields) fail(fault string) {
	if f.fault == "" {
		f.fault = fault
	}
}

func (f *fields) next() string {
	if len(f.left) == 0 {
		f.fail("a part is missing")
		return ""
	}
	text := f.left[0]
	f.left = f.left[1:]
	return text
}

func (f *fields) toInt(text string) int {
	value, err := strconv.Atoi(strings.TrimSpace(text))
	if errors.Is(err, strconv.ErrRange) {
		f.fail(printable.Shorten(text) + " is beyond the limit of 2⁶³ − 1")
	} else if err != nil {
		f.fail(strconv.Quote(printable.Shorten(text)) + " is not a whole number")
	}
	return value
}

func (f *fields) toFloat(text string) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		f.fail(strconv.Quote(printable.Shorten(text)) + " is not a number")
	}
	return value
}

func (f *fields) toInts(text, separator string) (values []int) {
	for part := range strings.SplitSeq(text, separator) {
		values = append(values, f.toInt(part))
	}
	return values
}

func (f *fields) int() int                    { return f.toInt(f.next()) }
func (f *fields) float() float64              { return f.toFloat(f.next()) }
func (f *fields) ints(separator string) []int { return f.toInts(f.next(), separator) }

func joinInts(values []int, separator string) string {
	var text []byte
	for i, value := range values {
		if i > 0 {
			text = append(text, separator...)
		}
		text = strconv.AppendInt(text, int64(value), 10)
	}
	return string(text)
}

func tooManyVertices(spec string) Graph {
	return failf("%s has more vertices than the limit of 2⁶³ − 1", printable.Shorten(spec))
}
