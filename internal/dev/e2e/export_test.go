//go:build linux || darwin

package e2e

import (
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func writeProse(t *testing.T, path, markdown string) {
	t.Helper()
	write(t, path, fmt.Sprintf(`{"nbformat": 4, "nbformat_minor": 2, "cells": [{"cell_type": "markdown", "source": %q}]}`, markdown))
}

var pageLink = regexp.MustCompile(`<a [^>]*href="([^"#:]+)["#]`) // a colon means another site

// checkLinks wants each of an exported page's links to lead to a file, and none to a notebook.
func checkLinks(t *testing.T, page string) {
	t.Helper()
	for _, match := range pageLink.FindAllStringSubmatch(read(t, page), -1) {
		target, err := url.PathUnescape(match[1])
		if check(t, err); strings.HasSuffix(target, ".ipynb") || !exists(filepath.Dir(page), target) {
			t.Errorf("%s links to %s", page, match[1])
		}
	}
}

func TestExportedPagesLinkToEachOther(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "mine", "data.csv"), "a,b")
	writeProse(t, filepath.Join(dir, "mine", "a.ipynb"),
		"# First <i>&\n[down](deep/b%20%23.ipynb#Part), [data](data.csv), [unexported](../later.ipynb), [away](https://example.com/x.ipynb)")
	writeProse(t, filepath.Join(dir, "mine", "deep", "b #.ipynb"), "[up](../a.ipynb)")
	writeNotebook(t, filepath.Join(dir, "mine", "failing.ipynb"), failingCheck)
	start(t, pushsum(t, dir, "run", "mine")).exits(1)
	writeProse(t, filepath.Join(dir, "later.ipynb"), "[earlier](a.ipynb)")
	succeed(t, pushsum(t, dir, "run", "later.ipynb"))

	for page, want := range map[string][]string{
		"a.html":        {`href="deep/b%20%23.html#Part"`, `href="../mine/data.csv"`, ", unexported, ", `href="https://example.com/x.ipynb"`},
		"deep/b #.html": {`href="../a.html"`, `href="../index.html"`},
		"later.html":    {`href="a.html"`},
		"index.html":    {`"a.html">First &lt;i&gt;&amp;</a>`, `"deep/b%20%23.html"`, `"later.html"`, "failing</a> <em>stopped"},
	} {
		wantAll(t, read(t, dir, "out", page), want...)
		checkLinks(t, filepath.Join(dir, "out", page))
	}

	write(t, filepath.Join(dir, "out", "index.html"), "my own")
	succeed(t, pushsum(t, dir, "run", "later.ipynb"))
	wantAll(t, read(t, dir, "out", "index.html"), "my own")
}
