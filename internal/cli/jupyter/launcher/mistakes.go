//go:build linux || darwin

package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A cell is source code, and the number that Jupyter shows beside it.
type cell struct {
	source string
	count  int
}

var (
	undefinedName = regexp.MustCompile(`(?m)undefined: ([\pL_][\pL\pN_]*)\s*$`)
	mainMarker    = regexp.MustCompile(`(?m)^(%%([ \t\r].*)?|%main\b.*)$`)
	specialLine   = regexp.MustCompile(`(?m)^[%!].*$`)
)

// parts returns the Go above and below the cell's %%, with GoNB's commands blanked.
func (c cell) parts() (above, below string, marked bool) {
	parts := append(mainMarker.Split(c.source, 2), "")
	return specialLine.ReplaceAllString(parts[0], ""), specialLine.ReplaceAllString(parts[1], ""), len(parts) > 2
}

// parseStatements keeps the lines' numbers.
func parseStatements(source string) ([]ast.Stmt, error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() { "+source+"\n}", parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	return file.Decls[0].(*ast.FuncDecl).Body.List, nil
}

// remember notes the names that end with this cell.
func (h *history) remember(c cell) {
	_, below, _ := c.parts()
	statements, _ := parseStatements(below)
	h.lock.Lock()
	defer h.lock.Unlock()
	for _, statement := range statements {
		for _, name := range declaredBy(statement) {
			h.locals[name] = max(h.locals[name], c.count)
		}
	}
}

func declaredBy(statement ast.Stmt) (names []string) {
	switch s := statement.(type) {
	case *ast.AssignStmt:
		for _, left := range s.Lhs {
			if name, ok := left.(*ast.Ident); ok && s.Tok == token.DEFINE {
				names = append(names, name.Name)
			}
		}
	case *ast.DeclStmt:
		for _, spec := range s.Decl.(*ast.GenDecl).Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			}
		}
	}
	return names
}

// mistake says what to do about one of the common mistakes, or nothing if the
// compiler said something else.
func (h *history) mistake(c cell, said string) string {
	if strings.Contains(said, "expected declaration") {
		return strayStatement(c)
	}
	h.lock.Lock()
	defer h.lock.Unlock()
	for _, match := range undefinedName.FindAllStringSubmatch(said, -1) {
		if name, made := match[1], h.locals[match[1]]; made > 0 && made != c.count {
			return fmt.Sprintf("The name %s was made below the %%%% of cell [%d], so it ended with that cell. "+
				"To keep it, declare it above that %%%%, as var %[1]s = …, and run that cell again.", name, made)
		}
	}
	return ""
}

// strayStatement finds a statement where only declarations may stand.
func strayStatement(c cell) string {
	above, _, marked := c.parts()
	_, err := parser.ParseFile(token.NewFileSet(), "", "package p; "+above, parser.SkipObjectResolution)
	line := firstFaultyLine(err)
	if line == 0 {
		return ""
	}
	rest := strings.Split(above, "\n")[line-1:]
	if _, err := parseStatements(strings.Join(rest, "\n")); firstFaultyLine(err) == 1 || strings.HasPrefix(strings.TrimSpace(rest[0]), "}") {
		return "" // it is no statement either
	}
	if marked {
		return fmt.Sprintf("Line %d is a statement, but stands above %%%%, where only declarations may. Move it below the %%%%, or declare a variable with var.", line)
	}
	return fmt.Sprintf("This cell has no %%%%. Put a line with %%%% above line %d: statements run below it, and only import, var, const, func and type stand above.", line)
}

func firstFaultyLine(err error) int {
	if faults, ok := errors.AsType[scanner.ErrorList](err); ok {
		return faults[0].Pos.Line
	}
	return 0
}

// reword replaces an error that tells a reader nothing, or returns nothing.
func reword(evalue, said string) string {
	aboutTools := []string{"failed to run ", "parsing go files in TempDir"}
	switch {
	case evalue == "signal: interrupt":
		return "The cell was interrupted."
	case evalue == "signal: killed":
		return "The cell was killed: it did not stop within 5 seconds of an interrupt, or it ran out of memory."
	case said == evalue || !slices.ContainsFunc(aboutTools, func(start string) bool { return strings.HasPrefix(evalue, start) }):
		return ""
	}
	reason := "The cell does not compile, for the reason above."
	if match := undefinedName.FindStringSubmatch(said); match != nil {
		reason += " If an earlier cell declares " + match[1] + ", run that cell first."
	}
	return reason
}
