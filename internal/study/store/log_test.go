package store

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestRecordSurvivesARoundTrip(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(-1), 5e-324}))
	results := rapid.Custom(func(t *rapid.T) (r Result) {
		for _, x := range r.floats() {
			*x = number.Draw(t, "number")
		}
		r.Seed, r.Convex = rapid.Int().Draw(t, "seed"), rapid.Bool().Draw(t, "convex")
		r.Method, r.Failure = rapid.String().Draw(t, "method"), "a\tb\n"+rapid.String().Draw(t, "failure")
		return r
	})
	for seed := range 200 {
		want := results.Example(seed)
		key, got, ok := decode(Encode(nil, Key{1, 2}, want))
		if !ok || key != (Key{1, 2}) || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v, %v, %v; want %v", key, got, ok, want)
		}
	}
}

// threeRecords returns a folder with one log, its path and its content.
func threeRecords(t *testing.T) (Folder, string, []byte) {
	t.Helper()
	folder := Folder(t.TempDir())
	log := folder.NewLog("test", "1.2.3")
	for i := range 3 {
		if err := log.Append(Encode(nil, Key{byte(i)}, Result{Gap: 0.125, Steps: i})); err != nil {
			t.Fatal(err)
		}
	}
	if err := log.Close(); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(log.path)
	if err != nil {
		t.Fatal(err)
	}
	return folder, log.path, content
}

func readAfterWriting(t *testing.T, reader *Reader, path string, content []byte) (found []int) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	err := reader.Read(func(r Record) {
		if r.Result != (Result{Gap: 0.125, Steps: int(r.Key[0])}) {
			t.Errorf("read a damaged record: %+v", r)
		}
		found = append(found, r.Result.Steps)
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestReaderFollowsALogThatIsCutAtAnyByte(t *testing.T) {
	folder, path, content := threeRecords(t)
	for cut := range content {
		reader := folder.NewReader("")
		found := readAfterWriting(t, reader, path, content[:cut])
		found = append(found, readAfterWriting(t, reader, path, content)...)
		if !slices.Equal(found, []int{0, 1, 2}) {
			t.Fatalf("cut at byte %d: read %v", cut, found)
		}
	}
}

func TestDamageCostsOnlyItsOwnLines(t *testing.T) {
	folder, path, content := threeRecords(t)
	for at, was := range content {
		damaged := slices.Clone(content)
		damaged[at] ^= 1
		least := 2
		if was == '\n' {
			least = 1 // two lines run together
		}
		if found := readAfterWriting(t, folder.NewReader(""), path, damaged); len(found) < least {
			t.Fatalf("damage at byte %d: read %v", at, found)
		}
	}
}

func TestReaderKeepsToItsLabel(t *testing.T) {
	folder, path, content := threeRecords(t)
	other := filepath.Join(filepath.Dir(path), "x-task-11.log")
	if found := readAfterWriting(t, folder.NewReader("task-1"), other, content); found != nil {
		t.Errorf("task 1 read %v from other logs", found)
	}
}
