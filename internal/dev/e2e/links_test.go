//go:build linux || darwin

package e2e

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link     = regexp.MustCompile(`\]\(([^)\s:]+)\)`) // a colon means another site
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInID  = regexp.MustCompile(`[^\pL\pM\pN _-]`)
	codeSpan = regexp.MustCompile("`[^`\n]*`")
	codePath = regexp.MustCompile("(?:[ `]|\\./)((?:internal|pkg|guards|\\.ci)(?:/[\\w*-]+)+(?:\\.[a-z]+)?)")
)

// anchors names a page's headings as GitHub does.
func anchors(page string) (ids []string) {
	for _, match := range heading.FindAllStringSubmatch(fence.ReplaceAllString(page, ""), -1) {
		ids = append(ids, strings.ReplaceAll(notInID.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return ids
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	links := 0
	for _, page := range pages(t) {
		prose := codeSpan.ReplaceAllString(fence.ReplaceAllString(read(t, inClone(t, page)), ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			links++
			file, anchor, _ := strings.Cut(match[1], "#")
			target := inClone(t, filepath.Dir(page), cmp.Or(file, filepath.Base(page)))
			if !exists(target) || anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
				t.Errorf("%s links to %s, which is not there", page, match[1])
			}
		}
	}
	if links == 0 {
		t.Error("found no links")
	}
}

func TestSourcePathsInTheDocsExist(t *testing.T) {
	paths := 0
	for _, page := range pages(t) {
		for _, match := range codePath.FindAllStringSubmatch(read(t, inClone(t, page)), -1) {
			paths++
			if found, _ := fs.Glob(os.DirFS(inClone(t)), match[1]); len(found) == 0 {
				t.Errorf("%s names %s, which is not there", page, match[1])
			}
		}
	}
	if paths == 0 {
		t.Error("found no paths")
	}
}
