// Package notebookfile finds the notebooks that a command is given, tells
// when its output would land on one, and reads a cell's text.
package notebookfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Under lists the notebooks below dir, relative to it and in lexical order. It
// passes over hidden names, such as Jupyter's checkpoints, and the folders for
// which isOutput holds. Finding none is an error, which calls the folder label.
func Under(dir, label string, isOutput func(relative string) bool) ([]string, error) {
	var found []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(relative string, entry fs.DirEntry, err error) error {
		if err != nil || relative == "." {
			return err
		}
		switch hidden := strings.HasPrefix(entry.Name(), "."); {
		case entry.IsDir() && (hidden || isOutput(relative)):
			return fs.SkipDir
		case !entry.IsDir() && !hidden && filepath.Ext(relative) == ".ipynb":
			found = append(found, relative)
		}
		return nil
	})
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("there is no .ipynb file in %q", label)
	}
	return found, err
}

// Same reports whether two paths lead to one existing file or folder.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
