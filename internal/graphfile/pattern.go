package graphfile

import (
	"regexp"
	"sync"
)

// A pattern is a regular expression that is compiled when first used. Every
// notebook cell is linked and started afresh, and most read no file, so this
// package keeps its start-up work small.
type pattern struct {
	source   string
	once     sync.Once
	compiled *regexp.Regexp
}

func (p *pattern) regexp() *regexp.Regexp {
	p.once.Do(func() { p.compiled = regexp.MustCompile(p.source) })
	return p.compiled
}

func (p *pattern) matches(text string) bool { return p.regexp().MatchString(text) }

// groups returns the first match and its groups, or nil.
func (p *pattern) groups(text string) []string { return p.regexp().FindStringSubmatch(text) }
