package jupyter

import "syscall"

// endWithParent does nothing, as macOS has no parent-death signal.
func endWithParent(*syscall.SysProcAttr) {}
