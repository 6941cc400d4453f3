//go:build linux || darwin

package e2e

import (
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func pages(t *testing.T) []string {
	t.Helper()
	return slices.Concat(glob(t, "*.md"), glob(t, "*/*.md"))
}

// A block is fenced code in a Markdown page.
type block struct {
	language, text string
	line           int
}

var fence = regexp.MustCompile("(?ms)^[ \t]*```(\\w*)[^\n]*\n(.*?)^[ \t]*```")

func fencedBlocks(page string) (blocks []block) {
	for _, at := range fence.FindAllStringSubmatchIndex(page, -1) {
		blocks = append(blocks, block{language: page[at[2]:at[3]], text: page[at[4]:at[5]], line: 1 + strings.Count(page[:at[0]], "\n")})
	}
	return blocks
}

var (
	mainMarker     = regexp.MustCompile(`(?m)^\s*%%.*$`)
	leadingImports = regexp.MustCompile(`\A(\s*(//.*|import\s*(\([^)]*\)|.*)))*`)
)

// asProgram completes a snippet that is written as a notebook cell.
func asProgram(snippet string) string {
	parses := func(source string) bool {
		_, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
		return err == nil
	}
	const header = "package snippet\n"
	if parses(snippet) {
		return snippet
	}
	if parses(header + snippet) {
		return header + snippet
	}
	at := mainMarker.FindStringIndex(snippet)
	if at == nil {
		end := len(leadingImports.FindString(snippet))
		at = []int{end, end}
	}
	return header + snippet[:at[0]] + "\nfunc main() {\n" + snippet[at[1]:] + "\n}\n"
}

// A ```go block is a whole program or a notebook cell, whose imports goimports adds.
func TestSnippetsCompile(t *testing.T) {
	goimports := cachedFile(t, "goimports-*", "goimports")
	dir, snippets := t.TempDir(), 0
	for _, page := range pages(t) {
		for _, b := range fencedBlocks(read(t, inClone(t, page))) {
			if b.language == "go" {
				write(t, filepath.Join(dir, fmt.Sprintf("%s-line-%d", page, b.line), "snippet.go"), asProgram(b.text))
				snippets++
			}
		}
	}
	if snippets == 0 {
		t.Fatal("found no Go snippets")
	}
	for _, step := range [][]string{
		{"go", "mod", "init", "snippets"},
		{"go", "work", "init", ".", inClone(t)},
		{goimports, "-w", "."},
		{"go", "build", "./..."},
	} {
		succeed(t, inDir(dir, step[0], step[1:]...))
	}
	t.Logf("compiled %d snippets", snippets)
}

// blockWith returns the first fenced block of a page that holds this text.
func blockWith(t *testing.T, page, text string) string {
	t.Helper()
	blocks := fencedBlocks(read(t, inClone(t, page)))
	i := slices.IndexFunc(blocks, func(b block) bool { return strings.Contains(b.text, text) })
	if i < 0 {
		t.Fatalf("%s has no block with %q", page, text)
	}
	return blocks[i].text
}

func TestTheReadmesFirstCellRuns(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "mine.csv"), "Győr,Pécs\nPécs,Eger\nEger,Győr\nEger,Baja\n")
	writeNotebook(t, filepath.Join(dir, "first.ipynb"), blockWith(t, "README.md", ""))
	succeed(t, pushsum(t, dir, "run", "first.ipynb"))
	wantAll(t, read(t, dir, "out", "first.html"), "steps_median", "at_boundary")
}

func TestTheRecipeForAnotherModuleWorks(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the library in another module")
	}
	const page = "docs/install.md"
	dir := t.TempDir()
	check(t, os.Symlink(inClone(t), filepath.Join(dir, "pushsum")))
	write(t, filepath.Join(dir, "mine", "main.go"), blockWith(t, page, "package main"))
	said := succeed(t, inDir(filepath.Join(dir, "mine"), "sh", "-ec", blockWith(t, page, "go mod init")))
	wantAll(t, said, blockWith(t, page, "rate -0."))
}
