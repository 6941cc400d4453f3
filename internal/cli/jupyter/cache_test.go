package jupyter

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func testCache(t *testing.T) *cache { return &cache{dir: t.TempDir(), progress: io.Discard} }

func countedPart(builds *atomic.Int32) part {
	return part{name: "part", doing: "building", proof: "proof", build: func(dir string) error {
		builds.Add(1)
		time.Sleep(20 * time.Millisecond) // for rivals to arrive
		return writeFile(filepath.Join(dir, "proof"), nil, 0o644)
	}}
}

func TestRivalsBuildOnce(t *testing.T) {
	c := testCache(t)
	var builds atomic.Int32
	var rivals sync.WaitGroup
	for range 4 {
		rivals.Go(func() {
			if dir, err := c.ensure(t.Context(), countedPart(&builds)); err != nil || !exists(filepath.Join(dir, "proof")) {
				t.Errorf("ensure = %q, %v", dir, err)
			}
		})
	}
	rivals.Wait()
	if builds.Load() != 1 {
		t.Errorf("built %d times", builds.Load())
	}
}

func TestFailedOrDamagedPartIsBuiltAgain(t *testing.T) {
	c := testCache(t)
	var builds atomic.Int32
	good := countedPart(&builds)
	bad := good
	bad.build = func(dir string) error { return errors.Join(good.build(dir), errors.New("disk full")) }
	_, err := c.ensure(t.Context(), bad)
	wantError(t, err, "building failed: disk full")

	first, err := c.ensure(t.Context(), good)
	must(t, err)
	must(t, os.Remove(filepath.Join(first, "proof")))
	second, err := c.ensure(t.Context(), good)
	must(t, err)
	if builds.Load() != 3 || exists(first) || !exists(filepath.Join(second, "proof")) {
		t.Errorf("after %d builds, the damaged one exists: %v", builds.Load(), exists(first))
	}
}

func TestWaitingCanBeInterrupted(t *testing.T) {
	c := testCache(t)
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := c.ensure(t.Context(), part{name: "part", build: func(string) error {
		_, err := c.ensure(interrupted, part{name: "part"})
		return err
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the rival got %v", err)
	}
}

func TestUnusableCacheFolder(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	must(t, writeFile(file, nil, 0o644))
	for dir, want := range map[string]string{file: "cannot make the cache folder", file + ",2": "a comma"} {
		t.Setenv("PUSHSUM_CACHE", dir)
		_, err := openCache(io.Discard)
		wantError(t, err, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want one with %q", err, want)
	}
}
