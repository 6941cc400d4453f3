package jupyter

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func layOutRelease(t *testing.T, root, content string) (said string) {
	t.Helper()
	source := fstest.MapFS{"go.mod": {}, "datasets/datasets.go": {}}
	for _, name := range []string{"notebooks/same", "notebooks/edited", "notebooks/deleted", "notebooks/linked", "notebooks/own", "datasets/deep/graph"} {
		source[name] = &fstest.MapFile{Data: []byte(content)}
	}
	var progress strings.Builder
	must(t, workspace{root: root}.layOut(Host{Source: source, Progress: &progress}))
	return progress.String()
}

func TestLayOutUpdatesOnlyWhatTheUserLeftAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, writeFile("notebooks/own", []byte("was here first"), 0o644))
	layOutRelease(t, ".", "old")
	must(t, writeFile("notebooks/edited", []byte("mine"), 0o644))
	must(t, os.Remove("notebooks/deleted"))
	must(t, os.Rename("notebooks/linked", "elsewhere"))
	must(t, os.Symlink("../elsewhere", "notebooks/linked"))

	if said := layOutRelease(t, ".", "new"); !strings.Contains(said, "Kept your notebooks/edited") || !strings.Contains(said, "Laid out 3 files") {
		t.Errorf("the update said %q", said)
	}
	if said := layOutRelease(t, ".", "new"); said != "" {
		t.Errorf("with nothing new it said %q", said)
	}
	for name, want := range map[string]string{
		"notebooks/same": "new", "notebooks/deleted": "new", "datasets/deep/graph": "new",
		"notebooks/edited": "mine", "notebooks/own": "was here first", "notebooks/linked": "old",
	} {
		if got, err := os.ReadFile(name); string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
	if exists("go.mod") || exists("datasets/datasets.go") {
		t.Error("source files were laid out")
	}

	must(t, writeFile(manifestName, []byte("{damaged"), 0o644))
	layOutRelease(t, ".", "newer")
	if got, _ := os.ReadFile("notebooks/same"); string(got) != "new" {
		t.Errorf("without a manifest, a file that differs became %q", got)
	}
}

func TestFindWorkspace(t *testing.T) {
	top := t.TempDir()
	for name, content := range map[string]string{
		"clone/go.mod": "module pushsum\r\n\r\ngo 1.26.0\r\n", "clone/pkg/protocol/doc.go": "",
		"namesake/go.mod": "module pushsum\n\ngo 1.26.0\n", "course/" + manifestName: "{}",
	} {
		must(t, writeFile(filepath.Join(top, name), []byte(content), 0o644))
	}
	for here, want := range map[string]workspace{
		"clone": {"clone", true}, "clone/notebooks/exercises": {"clone", true}, "clone/empty": {"clone/empty", false},
		"namesake": {"namesake", false}, "course/notebooks": {"course", false}, "other/notebooks": {"other/notebooks", false},
	} {
		must(t, os.MkdirAll(filepath.Join(top, here), 0o755))
		t.Chdir(filepath.Join(top, here))
		want.root = filepath.Join(top, want.root)
		if got, err := findWorkspace(); got != want || err != nil {
			t.Errorf("in %s: %v, %v; want %v", here, got, err, want)
		}
	}
}
