package jupyter

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"pushsum/internal/base/printable"
)

// manifestName lists the digest of each file as it was laid out, which tells a
// file that the user changed from one that an older pushsum wrote.
const manifestName = "notebooks/.pushsum-files.json"

// A workspace is the folder that holds notebooks/ and datasets/.
type workspace struct {
	root string
	// isClone says that root is the source tree, which cells then import as it stands.
	isClone bool
}

// findWorkspace returns the workspace whose notebooks/ holds the current
// folder, or else the current folder.
func findWorkspace() (workspace, error) {
	if err := checkSystem(); err != nil {
		return workspace{}, err
	}
	here, err := os.Getwd()
	if err != nil {
		return workspace{}, err
	}
	root := here
	for dir := here; dir != filepath.Dir(dir) && !isClone(root); dir = filepath.Dir(dir) {
		if parent := filepath.Dir(dir); filepath.Base(dir) == "notebooks" && (isClone(parent) || exists(filepath.Join(parent, manifestName))) {
			root = parent
			break
		}
	}
	return workspace{root: root, isClone: isClone(root)}, nil
}

func isClone(dir string) bool {
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	return err == nil && strings.HasPrefix(strings.Join(strings.Fields(string(goMod)), " "), "module pushsum ") &&
		exists(filepath.Join(dir, "pkg", "protocol"))
}

func (w workspace) notebooks() string { return filepath.Join(w.root, "notebooks") }

// layOut writes the notebooks and datasets that are missing, and updates those
// that the user has not changed.
func (w workspace) layOut(host Host) error {
	if w.isClone {
		return nil
	}
	manifest := filepath.Join(w.root, manifestName)
	var before map[string]string
	if content, err := os.ReadFile(manifest); err == nil && json.Unmarshal(content, &before) != nil {
		before = nil // then every file that differs counts as the user's
	}
	after, written := map[string]string{}, 0
	maps.Copy(after, before)
	place := func(name string, content []byte) error {
		if strings.HasSuffix(name, ".go") {
			return nil // cells import the library's copy
		}
		path, shipped := filepath.Join(w.root, name), digest(content)
		switch present := digestOnDisk(path); present {
		case shipped:
		case before[name], "":
			written++
			if err := writeFile(path, content, 0o644); err != nil {
				return err
			}
		default:
			if before[name] != shipped {
				_, _ = fmt.Fprintf(host.Progress, "Kept your %s; move it away to get this version's.\n", name)
			}
		}
		after[name] = shipped
		return nil
	}
	err := errors.Join(eachFile(host.Source, "notebooks", place), eachFile(host.Source, "datasets", place))
	if err == nil && !maps.Equal(before, after) {
		err = writeJSON(manifest, after)
	}
	if err != nil {
		return fmt.Errorf("cannot lay out notebooks/ and datasets/ in %s: %w", w.root, err)
	}
	if written > 0 {
		_, _ = fmt.Fprintf(host.Progress, "Laid out %s in notebooks/ and datasets/.\n", printable.Count(written, "file"))
	}
	return nil
}

// digestOnDisk is empty where there is no file. A link, a folder or an
// unreadable file is the user's doing, and matches no digest.
func digestOnDisk(path string) string {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	if err == nil && info.Mode().IsRegular() {
		if content, err := os.ReadFile(path); err == nil {
			return digest(content)
		}
	}
	return "unknown"
}
