package main

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

var (
	//go:embed *.py
	scripts embed.FS
	//go:embed requirements.txt
	requirements string
)

// install gives the baseline a virtual environment in the user's cache folder, once.
func (b *bench) install() error {
	if b.python != "" {
		return nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	version, err := output(exec.Command("python3", "--version"))
	if err != nil {
		return fmt.Errorf("the baseline needs python3, version 3.11 or later: %w", err)
	}
	home := filepath.Join(cache, "pushsum-benchmark", fmt.Sprintf("%.6x", sha256.Sum256(append(version, requirements...))))
	python, finished := filepath.Join(home, "bin", "python"), filepath.Join(home, "requirements.txt")
	if _, err := os.Stat(finished); err != nil {
		packages := strings.Fields(requirements)
		b.say("Installing %s in %s", strings.Join(packages, ", "), home)
		for _, command := range []*exec.Cmd{
			exec.Command("python3", "-m", "venv", "--clear", home),
			exec.Command(python, append([]string{"-m", "pip", "install", "--quiet", "--only-binary=:all:"}, packages...)...),
		} {
			if _, err := output(command); err != nil {
				return fmt.Errorf("cannot install the baseline, which needs Python 3.11 or later: %w", err)
			}
		}
		if err := os.WriteFile(finished, []byte(requirements), 0o644); err != nil {
			return err
		}
	}
	b.python = python
	return os.CopyFS(b.scratch, scripts)
}

// blasSettings returns the environments to try the baseline in, each on one
// core. A preset OpenBLAS kernel may help or hinder, so it is tried both ways.
func blasSettings(environment []string) [][]string {
	preset := slices.Concat(environment, []string{
		"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "VECLIB_MAXIMUM_THREADS=1", "NUMBA_NUM_THREADS=1",
	})
	automatic := slices.DeleteFunc(slices.Clone(preset), func(setting string) bool {
		return strings.HasPrefix(setting, "OPENBLAS_CORETYPE=") || strings.HasPrefix(setting, "OPENBLAS_L2_SIZE=")
	})
	if len(automatic) == len(preset) {
		return [][]string{automatic}
	}
	return [][]string{automatic, preset}
}
