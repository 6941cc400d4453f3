package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	warmUpPairs = 2
	timedPairs  = 9
)

// Each cell ends by printing the time, so a cell takes from the stamp before to its own.
// The number in it keeps Go's build cache from knowing the cell.
const (
	lineCell  = "%%%%\nfmt.Println(%d, \"stamp\", time.Now().UnixMicro())"
	boundCell = `import ("pushsum/pkg/graphs"; "pushsum/pkg/protocol"; "pushsum/pkg/rate"; "pushsum/pkg/show")
%%%%
show.Table(rate.Bound(graphs.Torus(5, 6, 7), protocol.Bernoulli(0.01), 0.1, 0.5, 0.9))
fmt.Println(%d, "stamp", time.Now().UnixMicro())`
)

var stamp = regexp.MustCompile(`stamp (\d+)`)

// notebook runs the two kinds of cell in turns, through the real kernel.
func (b *bench) notebook() (table, error) {
	b.say("Notebook cells")
	const name = "cells.ipynb"
	var cells []map[string]any
	for k := range 2 * (warmUpPairs + timedPairs) {
		cells = append(cells, map[string]any{
			"cell_type": "code", "id": fmt.Sprint("cell-", k), "metadata": struct{}{}, "execution_count": nil, "outputs": []any{},
			"source": fmt.Sprintf([]string{lineCell, boundCell}[k%2], time.Now().UnixMilli()+int64(k)),
		})
	}
	text, err := json.Marshal(map[string]any{"nbformat": 4, "nbformat_minor": 5, "metadata": struct{}{}, "cells": cells})
	if err != nil {
		return nil, err
	}
	source, out := filepath.Join(b.scratch, name), filepath.Join(b.scratch, "executed")
	if err := os.WriteFile(source, text, 0o644); err != nil {
		return nil, err
	}
	root, err := output(exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "pushsum"))
	if err != nil {
		return nil, err
	}
	command := exec.Command("go", "run", ".", "run", "--out", out, source)
	command.Dir = strings.TrimSpace(string(root))
	if _, err := output(command); err != nil {
		return nil, err
	}
	executed, err := os.ReadFile(filepath.Join(out, name))
	if err != nil {
		return nil, err
	}
	line, bound, err := cellTimes(string(executed))
	if err != nil {
		return nil, err
	}
	t := targetTable()
	t.add("A warm cell that shows a bound, against one that prints a line",
		fmt.Sprintf("%s (%s and %s)", figure(bound/line), duration(bound), duration(line)), "at most 2", met(bound <= 2*line))
	return t, nil
}

// cellTimes returns the median seconds of each kind of cell in the executed notebook.
func cellTimes(executed string) (line, bound float64, err error) {
	stamps := stamp.FindAllStringSubmatch(executed, -1)
	if want := 2 * (warmUpPairs + timedPairs); len(stamps) != want {
		return 0, 0, fmt.Errorf("the notebook printed %d times, and has %d cells", len(stamps), want)
	}
	var seconds [2][]float64
	var before float64
	for k, match := range stamps {
		now, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			return 0, 0, err
		}
		if k >= 2*warmUpPairs {
			seconds[k%2] = append(seconds[k%2], (now-before)/1e6)
		}
		before = now
	}
	slices.Sort(seconds[0])
	slices.Sort(seconds[1])
	return seconds[0][timedPairs/2], seconds[1][timedPairs/2], nil
}
