// Package version names this release of pushsum, and the program that is running it.
package version

// Number is the release, as `pushsum --version` prints it.
const Number = "0.2.0"
