//go:build linux || darwin

package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"pushsum/internal/dev/testkit"
)

// Reading the folders tells go test, which cannot see what a child process
// reads, to run these tests again after an edit.
var watchClone = sync.OnceValue(func() error {
	return filepath.WalkDir(testkit.Root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != testkit.Root && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
})

// inClone returns the absolute path of the project's top folder, or of a file in it.
func inClone(t *testing.T, path ...string) string {
	t.Helper()
	check(t, watchClone())
	top, err := filepath.Abs(testkit.Root)
	check(t, err)
	return filepath.Join(top, filepath.Join(path...))
}

// glob returns the paths, from the top folder, that match. There must be some.
func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := fs.Glob(os.DirFS(inClone(t)), pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

// embeddedFiles lists what the patterns in main.go put into the binary.
func embeddedFiles(t *testing.T) []string {
	t.Helper()
	names, err := inDir(inClone(t), "go", "list", "-f", `{{join .EmbedFiles "\n"}}`, ".").Output()
	check(t, err)
	return strings.Split(strings.TrimSpace(string(names)), "\n")
}
