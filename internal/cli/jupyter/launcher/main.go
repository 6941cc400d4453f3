//go:build linux || darwin

// The launcher starts GoNB for Jupyter. It lives in a kernel specification:
//
//	kernel.json
//	pushsum-kernel       this program
//	gonb, gopls          the real programs; gopls may be absent
//	path/goimports
//	path/go, path/gopls  links to this program, which GoNB finds on its PATH
//
// Called through those links it stands in for go and gopls, to do what GoNB has
// no flag for. It also stands between Jupyter and GoNB, to say in one sentence
// why a cell failed. It imports only the standard library, and is built on its own.
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// The kernel tells its stand-ins where the real programs and the library are.
const (
	goVariable      = "PUSHSUM_KERNEL_GO"
	goplsVariable   = "PUSHSUM_KERNEL_GOPLS"
	libraryVariable = "PUSHSUM_KERNEL_LIBRARY"
)

func main() {
	role := runKernel
	switch filepath.Base(os.Args[0]) {
	case "go":
		role = standInForGo
	case "gopls":
		role = standInForGopls
	}
	if err := role(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "pushsum kernel:", err)
		os.Exit(1)
	}
}
