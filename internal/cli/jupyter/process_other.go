//go:build !linux && !darwin

package jupyter

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
)

func checkSystem() error {
	return fmt.Errorf("the GoNB kernel needs Linux or macOS, and this is %s; on Windows, run pushsum inside WSL", runtime.GOOS)
}

func isolate(*exec.Cmd) {}

func tryLock(*os.File) (busy bool, err error) { return false, errors.ErrUnsupported }
