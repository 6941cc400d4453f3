// Package pyenv lets Go tests check files against NetworkX and pandas. It
// installs the releases in requirements.txt into a virtual environment of its
// own, once, under the user's cache folder. They need Python 3.11 or later.
package pyenv

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

//go:embed requirements.txt
var requirements string

var interpreter = sync.OnceValues(install)

// Python returns the path of an interpreter that has NetworkX and pandas.
// Under -short it skips the test.
func Python(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("needs Python with NetworkX and pandas")
	}
	path, err := interpreter()
	if err != nil {
		t.Fatalf("pyenv: %v", err)
	}
	return path
}

// Run runs Python source with args as sys.argv[1:] and returns what it
// prints. The test fails if the script does, and is skipped under -short.
func Run(t testing.TB, source string, args ...string) string {
	t.Helper()
	printed, err := output(Python(t), append([]string{"-I", "-X", "utf8", "-c", source}, args...)...)
	if err != nil {
		t.Fatalf("pyenv: %v", err)
	}
	return printed
}

func install() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	version, err := output("python3", "--version")
	if err != nil {
		return "", err
	}
	key := sha256.Sum256([]byte(version + requirements))
	home := filepath.Join(cache, "pushsum-tests", fmt.Sprintf("python-%x", key[:6]))
	if _, err := os.Stat(pythonIn(home)); err == nil {
		return pythonIn(home), nil
	}
	return pythonIn(home), build(home)
}

// build fills a draft and renames it, so that test binaries running side by
// side never see half an environment.
func build(home string) error {
	if err := os.MkdirAll(filepath.Dir(home), 0o700); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(filepath.Dir(home), "draft-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(draft) }()
	if _, err := output("python3", "-m", "venv", draft); err != nil {
		return err
	}
	pip := []string{"-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"}
	if _, err := output(pythonIn(draft), append(pip, strings.Fields(requirements)...)...); err != nil {
		return err
	}
	if err := os.Rename(draft, home); err != nil {
		if _, missing := os.Stat(pythonIn(home)); missing != nil {
			return err
		}
	}
	return nil
}

func pythonIn(home string) string { return filepath.Join(home, "bin", "python") }

func output(program string, args ...string) (string, error) {
	var complaints bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &complaints
	printed, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", program, err, printed, &complaints)
	}
	return string(printed), nil
}
