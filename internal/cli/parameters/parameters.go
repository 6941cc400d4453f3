// Package parameters sets the values in a notebook's cell of parameters.
//
// A parameter is a var or const above any %% whose value is a literal: text, a
// number, true or false. A new value replaces that literal with one of the same
// kind, so it can never become code.
package parameters

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Tag marks the cell of parameters, as it does for papermill.
const Tag = "parameters"

// specSuffix may be left off a name, since a variable called protocol would hide the package.
const specSuffix = "Spec"

// A Setting is one NAME=VALUE of the command line.
type Setting struct{ Name, Value string }

type parameter struct {
	variable   string
	start, end int // of its literal in the cell
	literal    func(value string) (string, error)
}

// Set returns the cell's source with the new values.
func Set(cell string, settings []Setting) (string, error) {
	declared, err := find(cell)
	if err != nil {
		return "", err
	}
	literals := make([]string, len(declared))
	for _, s := range settings {
		i, err := lookUp(declared, s.Name)
		if err != nil {
			return "", err
		}
		if literals[i] != "" {
			return "", fmt.Errorf("the parameter %s is set twice", s.Name)
		}
		if literals[i], err = declared[i].literal(s.Value); err != nil {
			return "", fmt.Errorf("the parameter %s %w, not %q", s.Name, err, s.Value)
		}
	}
	for i, p := range slices.Backward(declared) {
		if literals[i] != "" {
			cell = cell[:p.start] + literals[i] + cell[p.end:]
		}
	}
	return cell, nil
}

func lookUp(declared []parameter, name string) (int, error) {
	for _, variable := range []string{name, name + specSuffix} {
		if i := slices.IndexFunc(declared, func(p parameter) bool { return p.variable == variable }); i >= 0 {
			return i, nil
		}
	}
	if len(declared) == 0 {
		return 0, fmt.Errorf("there is no parameter %q, as the cell tagged %q declares none; write var %s = \"…\" there, above any %%%%", name, Tag, name)
	}
	known := make([]string, len(declared))
	for i, p := range declared {
		known[i] = cmp.Or(strings.TrimSuffix(p.variable, specSuffix), p.variable)
	}
	return 0, fmt.Errorf("there is no parameter %q; the parameters are %s", name, strings.Join(known, ", "))
}

// find lists the cell's parameters in order.
func find(cell string) (declared []parameter, err error) {
	const header = "package main;"
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", header+declarations(cell), 0)
	if err != nil {
		return nil, fmt.Errorf("the cell tagged %q does not parse as Go: %w", Tag, err)
	}
	offset := func(at token.Pos) int { return files.Position(at).Offset - len(header) }
	ast.Inspect(file, func(node ast.Node) bool {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == len(spec.Names) {
			for i, value := range spec.Values {
				if literal := literalLike(value, spec.Type); literal != nil {
					declared = append(declared, parameter{spec.Names[i].Name, offset(value.Pos()), offset(value.End()), literal})
				}
			}
		}
		_, isFunction := node.(*ast.FuncDecl)
		_, isValue := node.(*ast.ValueSpec)
		return !isFunction && !isValue
	})
	return declared, nil
}

// declarations returns what is Go at the top of a cell, with every byte in its place.
func declarations(cell string) string {
	var b strings.Builder
	for line := range strings.Lines(cell) {
		switch {
		case strings.HasPrefix(line, "%%") || strings.HasPrefix(line, "%main"):
			return b.String()
		case strings.HasPrefix(line, "%") || strings.HasPrefix(line, "!"):
			line = strings.Repeat(" ", len(line)-1) + "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}

// literalLike returns the writer of literals of this one's kind, or nil if it is no literal.
func literalLike(value, declaredType ast.Expr) func(string) (string, error) {
	switch value := value.(type) {
	case *ast.UnaryExpr:
		if value.Op == token.SUB || value.Op == token.ADD {
			return literalLike(value.X, declaredType)
		}
	case *ast.Ident:
		if value.Name == "true" || value.Name == "false" {
			return truth
		}
	case *ast.BasicLit:
		name, _ := declaredType.(*ast.Ident)
		switch {
		case value.Kind == token.STRING:
			return text
		case value.Kind == token.FLOAT, name != nil && strings.HasPrefix(name.Name, "float"):
			return number
		case value.Kind == token.INT:
			return wholeNumber
		}
	}
	return nil
}

func text(value string) (string, error) { return strconv.Quote(value), nil }

func truth(value string) (string, error) {
	is, err := strconv.ParseBool(value)
	if err != nil {
		return "", errors.New("is true or false")
	}
	return strconv.FormatBool(is), nil
}

func number(value string) (string, error) {
	x, err := strconv.ParseFloat(value, 64)
	if err != nil || !(math.Abs(x) <= math.MaxFloat64) {
		return "", errors.New("is a number, such as 0.25")
	}
	literal := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(literal, ".e") {
		literal += ".0" // or the variable would turn into an int
	}
	return literal, nil
}

func wholeNumber(value string) (string, error) {
	n, err := strconv.ParseInt(value, 10, 64)
	if x, floatErr := strconv.ParseFloat(value, 64); err != nil && floatErr == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		n, err = int64(x), nil // such as 5e4
	}
	if err != nil {
		return "", errors.New("is a whole number")
	}
	return strconv.FormatInt(n, 10), nil
}
