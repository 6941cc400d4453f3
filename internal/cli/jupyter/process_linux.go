package jupyter

import "syscall"

// endWithParent covers the case where pushsum is killed outright.
func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGTERM }
