//go:build !unix

package store

import (
	"errors"
	"os"
)

func tryLock(*os.File) error { return errors.ErrUnsupported }
