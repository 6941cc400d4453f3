// Package layers_test holds the module's imports to the way that data flows.
package layers_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"pushsum/internal/dev/testkit"
)

// A package may import its own layer and those before it.
var layers = [][]string{
	{"internal/base"},
	{"internal/numeric"},
	{"internal/graph"},
	{"internal/model"},
	{solvers, simulator},
	{"internal/output"},
	{"internal/study", "internal/design"},
	{"pkg", "datasets"},
	{"internal/cli", "."},
	{"internal/dev", "guards"},
}

// These two check each other's results, so neither may use the other's formulas.
const solvers, simulator = "internal/solve", "internal/engine"

// place returns the group and the layer of the package in this folder.
func place(folder string) (group string, layer int, err error) {
	for layer, groups := range layers {
		for _, group := range groups {
			if folder == group || strings.HasPrefix(folder, group+"/") {
				return group, layer, nil
			}
		}
	}
	return "", 0, fmt.Errorf("%s is in no layer; move it into a group, or add its group to layers", folder)
}

func checkImport(from, to string) error {
	user, userLayer, err := place(from)
	if err != nil {
		return err
	}
	used, usedLayer, err := place(to)
	switch {
	case err != nil:
		return err
	case usedLayer > userLayer:
		return fmt.Errorf("the import of %s runs back up, as %s comes after %s", to, used, user)
	case user == solvers && used == simulator, user == simulator && used == solvers:
		return fmt.Errorf("the import of %s ties %s to %s, which must stay independent", to, user, used)
	}
	return nil
}

// faults parses every file, so that no build tag hides an import.
func faults(module fs.FS) (found []string, imports int, err error) {
	err = fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._")):
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".go":
			return nil
		}
		if _, _, err := place(path.Dir(name)); err != nil {
			found = append(found, fmt.Sprint(name, ": ", err))
			return nil
		}
		if strings.HasSuffix(name, "_test.go") {
			return nil
		}
		folders, err := importedFolders(module, name)
		for _, folder := range folders {
			if err := checkImport(path.Dir(name), folder); err != nil {
				found = append(found, fmt.Sprint(name, ": ", err))
			}
		}
		imports += len(folders)
		return err
	})
	return found, imports, err
}

// importedFolders lists the module's own packages that a file imports.
func importedFolders(module fs.FS, name string) (folders []string, err error) {
	source, err := fs.ReadFile(module, name)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		if folder, own := strings.CutPrefix(imported, "pushsum/"); own {
			folders = append(folders, folder)
		}
	}
	return folders, nil
}

func TestNoImportRunsBackUp(t *testing.T) {
	found, imports, err := faults(os.DirFS(testkit.Root))
	if err != nil || imports == 0 {
		t.Fatalf("read %d imports: %v", imports, err)
	}
	for _, fault := range found {
		t.Error(fault)
	}
}

func TestTheScanFindsEachFault(t *testing.T) {
	for _, test := range []struct{ file, imported, fault string }{
		{"internal/graph/file/a.go", "internal/base/printable", ""},
		{"internal/solve/a.go", "internal/solve/moment", ""},
		{"datasets/a.go", "pkg/graphs", ""},
		{"main.go", "internal/cli", ""},
		{"internal/base/a_test.go", "pkg/rate", ""},
		{"internal/base/testdata/a.go", "pkg/rate", ""},
		{"internal/study/sweep/a.go", "pkg/rate", "runs back up"},
		{"internal/numeric/a_windows.go", "internal/graph", "runs back up"},
		{"main.go", "internal/dev/testkit", "runs back up"},
		{"internal/solve/a.go", "internal/engine/settling", "independent"},
		{"internal/engine/a.go", "internal/solve", "independent"},
		{"internal/graphics/a.go", "internal/base", "in no layer"},
		{"pkg/rate/a.go", "internal/misc", "in no layer"},
	} {
		source := fmt.Appendf(nil, "package a\nimport (\"fmt\"; _ \"pushsum/%s\")", test.imported)
		found, _, err := faults(fstest.MapFS{test.file: {Data: source}})
		if said := strings.Join(found, "\n"); err != nil || (said == "") != (test.fault == "") || !strings.Contains(said, test.fault) {
			t.Errorf("%s imports %s: got %q and %v, want %q", test.file, test.imported, said, err, test.fault)
		}
	}
}
