//go:build linux || darwin

package e2e

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// A stranger is a user who is not root, with an empty home folder.
type stranger struct {
	home       string
	credential *syscall.Credential // nil if the tests do not run as root
	env        []string
}

func newStranger(t *testing.T) stranger {
	t.Helper()
	// Others cannot enter t.TempDir().
	home, err := os.MkdirTemp("", "pushsum stranger ")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	s := stranger{home: home}
	if os.Geteuid() == 0 {
		const nobody = 65534
		s.credential = &syscall.Credential{Uid: nobody, Gid: nobody}
		check(t, os.Chown(home, nobody, nobody))
	}
	s.env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "GO") || strings.HasPrefix(entry, "XDG_") || strings.HasPrefix(entry, "PUSHSUM_")
	})
	proxy := strings.TrimSpace(succeed(t, inDir(".", "go", "env", "GOPROXY")))
	s.env = append(s.env, "HOME="+home, "GOPROXY="+proxy, "GOFLAGS=-modcacherw")
	return s
}

func (s stranger) command(dir string, arguments ...string) *exec.Cmd {
	// env searches PATH as the stranger would.
	cmd := inDir(dir, "env", arguments...)
	cmd.Env, cmd.SysProcAttr = s.env, &syscall.SysProcAttr{Credential: s.credential}
	return cmd
}

// give hands over a tree that the test made.
func (s stranger) give(t *testing.T, dir string) {
	t.Helper()
	if s.credential != nil {
		check(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			return os.Lchown(path, int(s.credential.Uid), int(s.credential.Gid))
		}))
	}
}

// This installs what is committed, not the working tree.
func TestInstalledBinaryOutlivesTheClone(t *testing.T) {
	if testing.Short() {
		t.Skip("downloads and builds everything for a new user")
	}
	if _, err := exec.LookPath("git"); err != nil || !exists(inClone(t, ".git")) {
		skipOutsideCI(t, "needs git and a git repository")
	}
	user := newStranger(t)
	if user.command(user.home, "sh", "-c", "go version && python3 -c 'import ensurepip'").Run() != nil {
		skipOutsideCI(t, "a new user of this machine has no Go, or no Python with venv")
	}
	here := inClone(t)
	clone, programs, course := filepath.Join(user.home, "clone"), filepath.Join(user.home, "my programs"), filepath.Join(user.home, "my course")
	succeed(t, inDir(here, "git", "clone", "--quiet", "file://"+here, clone))
	check(t, os.Mkdir(course, 0o755))
	user.give(t, user.home)
	succeed(t, user.command(clone, "go", "install", "."))
	installed := filepath.Join(programs, "pushsum")
	write(t, installed, read(t, user.home, "go", "bin", "pushsum"))
	check(t, os.RemoveAll(clone))
	check(t, os.RemoveAll(filepath.Join(user.home, "go", "bin")))

	wantAll(t, succeed(t, user.command(course, installed, "run", "notebooks/00-tour.ipynb")), "Laid out")
	checkExecuted(t, read(t, course, "out", "00-tour.ipynb"))
	wantAll(t, read(t, course, "out", "00-tour.html"), "<table", "<img", "<math")
	if datasets, _ := os.ReadDir(filepath.Join(course, "datasets")); len(datasets) == 0 {
		t.Error("no datasets were laid out")
	}

	tour := filepath.Join(course, "notebooks", "00-tour.ipynb")
	writeNotebook(t, tour, importingCell)
	edited := read(t, tour)
	succeed(t, user.command(course, installed, "run", "notebooks/00-tour.ipynb"))
	wantAll(t, read(t, course, "out", "00-tour.ipynb"), importedFact)
	if read(t, tour) != edited {
		t.Error("the user's own tour was overwritten")
	}
	for _, untouched := range []string{".jupyter", ".local/share/jupyter", "Library/Jupyter", "go/bin"} {
		if exists(user.home, untouched) {
			t.Errorf("the set-up made ~/%s", untouched)
		}
	}
}

func TestAnotherModuleFollowsTheDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("go mod tidy needs the network")
	}
	_, section, _ := strings.Cut(read(t, inClone(t, "docs", "install.md")), "## From another Go module")
	blocks := fencedBlocks(section)
	program, commands, printed := blocks[0].text, blocks[1].text, blocks[2].text

	dir := t.TempDir()
	check(t, os.Symlink(inClone(t), filepath.Join(dir, "pushsum")))
	write(t, filepath.Join(dir, "mine", "main.go"), program)
	wantAll(t, succeed(t, inDir(filepath.Join(dir, "mine"), "sh", "-ec", commands)), printed)
}
