package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "a.csv")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := Write(path, writing("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(content) != "old" || len(entries) != 1 {
		t.Errorf("the file holds %q, in a folder of %v", content, entries)
	}
	if err := Write(filepath.Dir(path), writing("text", nil)); err == nil {
		t.Error("a folder was written over")
	}
}

func TestLinksAndPermissionsStay(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	if info, err := os.Stat(target); err != nil || string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target holds %q: %v, %v", content, info, err)
	}
}

func TestReplaceStreamsIntoADraft(t *testing.T) {
	folder := t.TempDir()
	const size = 1 << 20
	err := Replace(filepath.Join(folder, "table"), 0o666, func(w io.Writer) error {
		_, err := w.Write(make([]byte, size))
		drafts, _ := filepath.Glob(filepath.Join(folder, DraftPrefix+"*"))
		if len(drafts) != 1 {
			t.Fatalf("the drafts are %v", drafts)
		}
		if content, _ := os.ReadFile(drafts[0]); len(content) < size/2 {
			t.Errorf("the draft holds %d of %d bytes", len(content), size)
		}
		return errors.Join(err, io.ErrShortWrite)
	})
	if entries, _ := os.ReadDir(folder); !errors.Is(err, io.ErrShortWrite) || len(entries) != 0 {
		t.Errorf("got %v, and the folder holds %v", err, entries)
	}
}

func TestReplaceSetsTheModeAndFollowsNoLink(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link), Replace(link, 0o700, Bytes([]byte("new")))); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	if info, err := os.Lstat(link); err != nil || string(content) != "old" || info.Mode() != 0o700 {
		t.Errorf("the target holds %q: %v, %v", content, info, err)
	}
	if err := Replace(filepath.Join(folder, "gone", "file"), 0o666, Bytes(nil)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("in a folder that is gone, got %v", err)
	}
}

func TestWriteNamesNoDraft(t *testing.T) {
	err := Write(filepath.Join(t.TempDir(), strings.Repeat("x", 300)), Bytes(nil))
	if err == nil || strings.Contains(err.Error(), ".pushsum-") {
		t.Errorf("got %v", err)
	}
}
