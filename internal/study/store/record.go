package store

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"math"
	"strconv"
	"strings"
	"unique"
)

// A Key names a point by everything that its result depends on.
type Key [16]byte

// A Result is what was computed at one point. Numbers that were not computed
// are NaN.
type Result struct {
	QTilde, Q, Xi1, Gap, Rate    float64
	SimRate, CILow, CIHigh, Zeta float64
	Steps, Replicas, Seed        int
	Columns, BurnIn              int
	AtBoundary, Convex, Settled  bool
	Method                       string
	Failure                      string // why a part of the result is missing
	Time                         *Time  // nil unless the plan has a target

	// Format 3 adds these, for a schedule and for the time under drops.
	ExactAfter, Missed float64
	Bias               [4]float64 // in the order of sim.TimeTo's columns

	GapLow, GapHigh float64 // format 4 adds these, for an estimate
}

// A Time is the time to agreement at one point.
type Time struct {
	Counts                         [12]float64 // of steps and messages, in the order of sim.TimeTo's columns
	Replicas, Unfinished, MaxSteps int
}

// BlankTime returns a time with nothing computed.
func BlankTime() *Time {
	var t Time
	for i := range t.Counts {
		t.Counts[i] = math.NaN()
	}
	return &t
}

func (t *Time) ints() [3]*int { return [...]*int{&t.Replicas, &t.Unfinished, &t.MaxSteps} }

// Blank returns a result with nothing computed.
func Blank() Result {
	var r Result
	for _, x := range r.floats() {
		*x = math.NaN()
	}
	for _, x := range r.named() {
		*x = math.NaN()
	}
	return r
}

// The fields of formats 3 and 4 end a line as name=value, and only if they are not NaN. So other lines stay as they were.
var fieldNames = [...]string{"exact_after=", "missed=", "bias=", "bias_low=", "bias_high=", "rms_error=", "gap_low=", "gap_high="}

func (r *Result) named() [len(fieldNames)]*float64 {
	return [...]*float64{&r.ExactAfter, &r.Missed, &r.Bias[0], &r.Bias[1], &r.Bias[2], &r.Bias[3], &r.GapLow, &r.GapHigh}
}

// The order of these fields is part of the folder's format.
func (r *Result) floats() [9]*float64 {
	return [...]*float64{&r.QTilde, &r.Q, &r.Xi1, &r.Gap, &r.Rate, &r.SimRate, &r.CILow, &r.CIHigh, &r.Zeta}
}
func (r *Result) ints() [5]*int {
	return [...]*int{&r.Steps, &r.Replicas, &r.Seed, &r.Columns, &r.BurnIn}
}
func (r *Result) bools() [3]*bool   { return [...]*bool{&r.AtBoundary, &r.Convex, &r.Settled} }
func (r *Result) texts() [2]*string { return [...]*string{&r.Method, &r.Failure} }

// Encode adds one line of a log to lines.
func Encode(lines []byte, key Key, r Result) []byte {
	line := hex.AppendEncode(lines, key[:])
	for _, x := range r.floats() {
		line = strconv.AppendFloat(append(line, '\t'), *x, 'g', -1, 64)
	}
	for _, n := range r.ints() {
		line = strconv.AppendInt(append(line, '\t'), int64(*n), 10)
	}
	for _, b := range r.bools() {
		line = strconv.AppendBool(append(line, '\t'), *b)
	}
	for _, s := range r.texts() {
		line = strconv.AppendQuote(append(line, '\t'), *s)
	}
	if r.Time != nil {
		for _, x := range r.Time.Counts {
			line = strconv.AppendFloat(append(line, '\t'), x, 'g', -1, 64)
		}
		for _, n := range r.Time.ints() {
			line = strconv.AppendInt(append(line, '\t'), int64(*n), 10)
		}
	}
	for i, x := range r.named() {
		if !math.IsNaN(*x) {
			line = strconv.AppendFloat(append(append(line, '\t'), fieldNames[i]...), *x, 'g', -1, 64)
		}
	}
	return fmt.Appendf(line, "\t%08x\n", crc32.ChecksumIEEE(line[len(lines):]))
}

// decode reads a line of a log, unless it is torn or damaged.
func decode(line []byte) (key Key, r Result, ok bool) {
	line = bytes.TrimRight(line, "\r\n")
	end := bytes.LastIndexByte(line, '\t')
	sum, err := strconv.ParseUint(string(line[end+1:]), 16, 32)
	if end < 0 || err != nil || uint32(sum) != crc32.ChecksumIEEE(line[:end]) {
		return key, r, false
	}
	rest := string(line[:end])
	next := func() (field string) {
		field, rest, _ = strings.Cut(rest, "\t")
		return field
	}
	name, err := hex.DecodeString(next())
	ok = err == nil && len(name) == len(key)
	copy(key[:], name)
	for _, x := range r.floats() {
		*x, err = strconv.ParseFloat(next(), 64)
		ok = ok && err == nil
	}
	for _, n := range r.ints() {
		*n, err = strconv.Atoi(next())
		ok = ok && err == nil
	}
	for _, b := range r.bools() {
		*b, err = strconv.ParseBool(next())
		ok = ok && err == nil
	}
	for _, s := range r.texts() {
		*s, err = strconv.Unquote(next())
		*s = unique.Make(*s).Value() // or each result would keep its whole line alive
		ok = ok && err == nil
	}
	if field, _, _ := strings.Cut(rest, "\t"); field != "" && !strings.Contains(field, "=") {
		r.Time = &Time{}
		for i := range r.Time.Counts {
			r.Time.Counts[i], err = strconv.ParseFloat(next(), 64)
			ok = ok && err == nil
		}
		for _, n := range r.Time.ints() {
			*n, err = strconv.Atoi(next())
			ok = ok && err == nil
		}
	}
	for i, x := range r.named() {
		if *x = math.NaN(); strings.HasPrefix(rest, fieldNames[i]) {
			*x, err = strconv.ParseFloat(next()[len(fieldNames[i]):], 64)
			ok = ok && err == nil
		}
	}
	return key, r, ok
}
