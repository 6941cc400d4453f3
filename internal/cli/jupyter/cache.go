package jupyter

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// A cache holds the parts of the set-up, each in a folder of its own:
//
//	NAME/lock         held while the part is built
//	NAME/build-123/   one attempt to build it
//	NAME/ready        a link to the attempt that succeeded
//
// The link is made last, so an interrupted attempt is never used, and no two
// attempts share a folder even if a killed one leaves a child running.
type cache struct {
	dir string

	reportLock sync.Mutex
	progress   io.Writer
}

func openCache(progress io.Writer) (*cache, error) {
	dir := os.Getenv("PUSHSUM_CACHE")
	if dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return nil, fmt.Errorf("no cache folder (%w); set PUSHSUM_CACHE to one", err)
		}
		dir = filepath.Join(base, "pushsum")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if err := checkListable(dir); err != nil {
		return nil, fmt.Errorf("%w; set PUSHSUM_CACHE to another folder", err)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("cannot make the cache folder (%w); set PUSHSUM_CACHE to one that you can write to", err)
	}
	return &cache{dir: dir, progress: progress}, nil
}

// checkListable refuses a folder that would be split in PATH or in GoNB's list of modules.
func checkListable(dir string) error {
	if strings.ContainsAny(dir, ",:") {
		return fmt.Errorf("the kernel cannot use %q, whose path has a comma or a colon", dir)
	}
	return nil
}

func (c *cache) report(format string, values ...any) {
	c.reportLock.Lock()
	defer c.reportLock.Unlock()
	_, _ = fmt.Fprintf(c.progress, format+"\n", values...)
}

// A part is something that is built once.
type part struct {
	name  string // changes whenever the content would
	doing string // such as "building gonb"; empty for work too quick to mention
	proof string // a file of the part, without which it is built again
	build func(dir string) error
}

// ensure returns the folder of a part, which it builds if need be.
func (c *cache) ensure(ctx context.Context, p part) (string, error) {
	home := filepath.Join(c.dir, p.name)
	if dir, ok := readyDir(home, p.proof); ok {
		return dir, nil
	}
	if err := os.MkdirAll(home, 0o755); err != nil {
		return "", err
	}
	lock, err := os.OpenFile(filepath.Join(home, "lock"), os.O_CREATE|os.O_RDWR, 0o644)
	if err != nil {
		return "", err
	}
	defer func() { _ = lock.Close() }()
	alone, err := c.waitForLock(ctx, lock, p.doing)
	if err != nil {
		return "", err
	}
	if dir, ok := readyDir(home, p.proof); ok {
		return dir, nil
	}
	if alone {
		removeAttempts(home)
	}
	dir, err := os.MkdirTemp(home, "build-")
	if err != nil {
		return "", err
	}
	if err := c.step(p.doing, func() error { return p.build(dir) }); err != nil {
		_ = os.RemoveAll(dir)
		return "", err
	}
	if err := os.Symlink(filepath.Base(dir), dir+".link"); err != nil {
		return "", err
	}
	return dir, os.Rename(dir+".link", filepath.Join(home, "ready"))
}

func readyDir(home, proof string) (string, bool) {
	attempt, err := os.Readlink(filepath.Join(home, "ready"))
	if err != nil {
		return "", false
	}
	dir := filepath.Join(home, attempt)
	return dir, exists(filepath.Join(dir, proof))
}

func removeAttempts(home string) {
	entries, _ := os.ReadDir(home)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), "build-") {
			_ = os.RemoveAll(filepath.Join(home, entry.Name()))
		}
	}
}

// waitForLock returns false on a file system without locks, where two builds
// merely repeat each other's work.
func (c *cache) waitForLock(ctx context.Context, lock *os.File, doing string) (locked bool, err error) {
	for announce := doing != ""; ; announce = false {
		busy, err := tryLock(lock)
		if !busy {
			return err == nil, nil
		}
		if announce {
			c.report("Set-up: waiting for another pushsum, which is %s", doing)
		}
		select {
		case <-ctx.Done():
			return false, ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// step does work, and shows that it is alive when it takes more than a moment.
func (c *cache) step(doing string, work func() error) error {
	if doing == "" {
		return work()
	}
	const firstReport, nextReport = 2 * time.Second, 20 * time.Second
	start, result := time.Now(), make(chan error)
	go func() { result <- work() }()
	for wait := firstReport; ; wait = nextReport {
		select {
		case <-time.After(wait):
			c.report("Set-up: %s ... %v", doing, time.Since(start).Round(time.Second))
		case err := <-result:
			if err != nil {
				return fmt.Errorf("%s failed: %w", doing, err)
			}
			if wait != firstReport {
				c.report("Set-up: %s ... done in %v", doing, time.Since(start).Round(time.Second))
			}
			return nil
		}
	}
}
