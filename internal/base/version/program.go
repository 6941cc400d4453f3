package version

import "os"

// Program returns a path that opens the running program. On Linux it does so even if the file is gone.
func Program() string {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil {
		return self
	}
	path, _ := os.Executable() // opening an empty path fails
	return path
}
