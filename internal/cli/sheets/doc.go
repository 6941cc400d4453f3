// Package sheets makes students' exercise sheets from solved notebooks. It
// follows nbgrader's markers and cell metadata, so one source serves both tools.
package sheets
