package graphfile

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// Options settle what a file leaves open. The zero value assumes nothing.
type Options struct {
	Directed, Undirected bool
	Header, NoHeader     bool   // whether an edge list's first row is a header
	Unweighted           bool   // ignore the weights
	Sum                  bool   // add up the weights of repeated edges
	From, To, Weight     string // columns, by name or number; Weight may name an attribute
	Encoding             string
}

// An option is a word, with the flag that it sets or the value that it takes.
type option struct {
	word  string
	flag  *bool
	value *string
}

// table lists the options in the order in which specs show them.
func (o *Options) table() []option {
	return []option{
		{word: "directed", flag: &o.Directed},
		{word: "undirected", flag: &o.Undirected},
		{word: "header", flag: &o.Header},
		{word: "noheader", flag: &o.NoHeader},
		{word: "from", value: &o.From},
		{word: "to", value: &o.To},
		{word: "weight", value: &o.Weight},
		{word: "unweighted", flag: &o.Unweighted},
		{word: "sum", flag: &o.Sum},
		{word: "encoding", value: &o.Encoding},
	}
}

// set applies one option and reports whether there is such an option.
func (o *Options) set(text string) bool {
	word, value, hasValue := strings.Cut(text, ":")
	for _, known := range o.table() {
		switch {
		case known.word != word:
		case known.flag != nil && !hasValue:
			*known.flag = true
			return true
		case known.value != nil && value != "":
			*known.value = value
			return true
		}
	}
	return false
}

// ParseOptions reads words such as "directed" and "weight:cost".
func ParseOptions(words []string) (Options, error) {
	var o Options
	for _, word := range words {
		if !o.set(strings.TrimPrefix(word, "+")) {
			return o, fmt.Errorf("there is no option %s; the options are directed, undirected, header, noheader, "+
				"from:COLUMN, to:COLUMN, weight:COLUMN, unweighted, sum and encoding:NAME", quote(word))
		}
	}
	switch {
	case o.Directed && o.Undirected:
		return o, errors.New("the options directed and undirected exclude each other")
	case o.Header && o.NoHeader:
		return o, errors.New("the options header and noheader exclude each other")
	case o.Unweighted && o.Weight != "":
		return o, errors.New("the options weight and unweighted exclude each other")
	case (o.From == "") != (o.To == ""):
		return o, errors.New("the options from and to go together")
	}
	return o, nil
}

var escapeValue = strings.NewReplacer("%", "%25", "+", "%2B", "#", "%23", " ", "%20", "/", "%2F")

// Suffix returns the options as they end a spec, such as "+directed+weight:cost".
func (o Options) Suffix() string {
	var suffix strings.Builder
	for _, known := range o.table() {
		switch {
		case known.flag != nil && *known.flag:
			suffix.WriteString("+" + known.word)
		case known.value != nil && *known.value != "":
			suffix.WriteString("+" + known.word + ":" + escapeValue.Replace(*known.value))
		}
	}
	return suffix.String()
}

// CutSuffix undoes Suffix: it splits the options' words off the end of a spec.
func CutSuffix(spec string) (rest string, words []string) {
	for {
		plus := strings.LastIndexByte(spec, '+')
		word := spec[plus+1:]
		if plus < 0 || strings.ContainsAny(word, "#/") || !new(Options).set(word) {
			return spec, words
		}
		if plain, err := url.PathUnescape(word); err == nil {
			word = plain
		}
		spec, words = spec[:plus], append(words, word)
	}
}
