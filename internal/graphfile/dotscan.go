package graphfile

import (
	"fmt"
	"strings"
)

// A dotScan is what one pass over DOT finds before gonum parses it.
type dotScan struct {
	text      string // in the part of the language that gonum knows, line for line
	operators []int  // the line of each -- or ->
	graphs    []int  // the line of each graph's opening brace
}

var dotHeading = &pattern{source: `(?i)^\s*(strict\s+)?digraph`}

// scanDOT checks the nesting and notes the lines that gonum's tree lacks. It
// also blanks the comments and joins "a" + "b".
func scanDOT(text string) (dotScan, error) {
	var scan dotScan
	out := make([]byte, 0, len(text))
	var chains [MaxDepth + 1]int // operators since the last semicolon, at each depth
	line, depth, headingStart, directed := 1, 0, 0, false
	lastWasID := false
	for rest := text; rest != ""; {
		token, err := cutDOTToken(rest)
		if err != nil {
			return scan, at(line, err)
		}
		rest = rest[len(token):]
		breaks := strings.Count(token, "\n")
		blank := strings.TrimSpace(token) == ""
		switch {
		case isComment(token) || strings.HasPrefix(token, "/*"):
			token, blank = " "+strings.Repeat("\n", breaks), true
		case token == "{":
			if depth++; depth > MaxDepth {
				return scan, at(line, errTooDeep)
			}
			if chains[depth] = 0; depth == 1 {
				if len(scan.graphs) == MaxGraphs {
					return scan, at(line, errTooManyGraphs)
				}
				scan.graphs, directed = append(scan.graphs, line), dotHeading.regexp().Match(out[headingStart:])
			}
		case token == "}":
			if depth--; depth < 0 {
				return scan, errorAt(line, "this brace closes nothing")
			}
			headingStart = len(out) + 1
		case token == "--" || token == "->":
			if directed != (token == "->") {
				return scan, errorAt(line, "a graph has edges -- and a digraph has edges ->, but here is %s", token)
			}
			if chains[depth]++; chains[depth] > MaxChain {
				return scan, errorAt(line, "one statement chains more than the limit of %d edges", MaxChain)
			}
			scan.operators = append(scan.operators, line)
		case token[0] == '"':
			after := len(rest)
			token, rest = joinStrings(token, rest)
			breaks += strings.Count(text[len(text)-after:len(text)-len(rest)], "\n")
			token += strings.Repeat("\n", breaks-strings.Count(token, "\n"))
		}
		if !blank {
			isID := !strings.ContainsAny(token[:1], "{}[];,=:+") && token != "--" && token != "->"
			if token == ";" || token == "]" || isID && lastWasID {
				chains[depth] = 0
			}
			lastWasID = isID || token == "}"
		}
		out, line = append(out, token...), line+breaks
	}
	if depth > 0 {
		return scan, errorAt(scan.graphs[len(scan.graphs)-1], "the graph that opens here is never closed")
	}
	scan.text = string(out)
	return scan, nil
}

// cutDOTToken returns the comment, string, operator, word or single byte at the start of text.
func cutDOTToken(text string) (string, error) {
	switch {
	case isComment(text):
		return text[:cellEnd(text, 0, '\n')], nil
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return text[:end+4], nil
		}
	case strings.HasPrefix(text, "--") || strings.HasPrefix(text, "->"):
		return text[:2], nil
	case text[0] == '"':
		for i := 1; i < len(text); i++ {
			switch text[i] {
			case '"':
				return text[:i+1], nil
			case '\\':
				i++
			}
		}
	case text[0] == '<':
		for i, depth := 0, 0; i < len(text); i++ {
			switch text[i] {
			case '<':
				depth++
			case '>':
				if depth--; depth == 0 {
					return text[:i+1], nil
				}
			}
		}
	default:
		const delimiters = " \t\n{}[];,=:+\"<#/%-"
		if strings.ContainsAny(text[:1], delimiters) && text[0] != '-' {
			return text[:1], nil
		}
		if end := strings.IndexAny(text[1:], delimiters); end >= 0 {
			return text[:end+1], nil
		}
		return text, nil
	}
	return "", fmt.Errorf("%s is never closed", quote(text[:cellEnd(text, 0, '\n')]))
}

// joinStrings adds to a string those that follow it after plus signs.
func joinStrings(first, rest string) (joined, after string) {
	parts := []string{first[:len(first)-1]}
	for {
		next, plus := strings.CutPrefix(strings.TrimLeft(rest, " \t\n"), "+")
		if next = strings.TrimLeft(next, " \t\n"); !plus || !strings.HasPrefix(next, `"`) {
			break
		}
		part, err := cutDOTToken(next)
		if err != nil {
			break
		}
		parts, rest = append(parts, part[1:len(part)-1]), next[len(part):]
	}
	return strings.Join(parts, "") + `"`, rest
}
