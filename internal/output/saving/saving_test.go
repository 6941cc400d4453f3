package saving

import (
	"os"
	"path/filepath"
	"testing"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/dev/testkit"
	"pushsum/internal/output/notebook"
)

func TestAProgramSaysWhereOnStandardError(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	log, err := os.Create("log")
	if err != nil {
		t.Fatal(err)
	}
	defer func(old *os.File) { os.Stderr, _ = old, log.Close() }(os.Stderr)
	os.Stderr = log

	shown, _ := notebook.Capture(func() { err = File("tables/gap.csv", atomicfile.Bytes(nil)) })
	if err != nil || len(shown) > 0 {
		t.Errorf("got %v, and showed %v", err, shown)
	}
	testkit.Refused(t, File("tables", atomicfile.Bytes(nil)), "cannot save tables")
	said, err := os.ReadFile("log")
	if want := "Saved: " + filepath.Join(folder, "tables", "gap.csv") + "\n"; string(said) != want {
		t.Errorf("got %q and %v, want %q", said, err, want)
	}
}
