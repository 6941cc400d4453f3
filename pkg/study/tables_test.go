package study_test

import (
	"context"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pushsum/internal/base/version"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/study"
)

func read(path ...string) string { return string(must(os.ReadFile(filepath.Join(path...)))) }

// finished runs a plan in a new folder, and returns the folder and its table.
func finished(t *testing.T, p study.Plan) (dir, table string) {
	t.Helper()
	dir = t.TempDir()
	must(0, study.Run(p, study.Settings{Dir: dir, Quiet: true}).Err)
	return dir, results(dir)
}

func loseLogs(dir string) { must(0, os.RemoveAll(filepath.Join(dir, "points"))) }

func editJSON(path string, change func(fields map[string]any)) {
	var fields map[string]any
	must(0, json.Unmarshal([]byte(read(path)), &fields))
	change(fields)
	write(path, string(must(json.Marshal(fields))))
}

// backdate makes a folder look as if a release without checksums had written it.
func backdate(dir, toolkit string) {
	editJSON(filepath.Join(dir, "pushsum-study.json"), func(fields map[string]any) {
		fields["toolkit"] = toolkit
		delete(fields, "tables")
	})
	for _, log := range logs(dir, "") {
		write(log, strings.Replace(read(log), version.Number, toolkit, 1))
	}
}

// withAndWithoutChecksums runs a test on a folder as it is written now, and as release 0.1.0 wrote it.
func withAndWithoutChecksums(t *testing.T, p study.Plan, test func(t *testing.T, dir, table string)) {
	for _, name := range []string{"checksums", "no checksums"} {
		t.Run(name, func(t *testing.T) {
			dir, table := finished(t, p)
			if name == "no checksums" {
				backdate(dir, "0.0.9")
			}
			test(t, dir, table)
		})
	}
}

func expectKept(t *testing.T, dir string, want ...string) {
	t.Helper()
	var got []string
	for _, entry := range must(os.ReadDir(dir)) {
		if strings.Contains(entry.Name(), "-kept-") {
			got = append(got, read(dir, entry.Name()))
		}
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Fatalf("the kept tables are %q, want %q", got, want)
	}
}

func boundPlan() study.Plan {
	p := simulatedPlan(0)
	p.Simulate = nil
	return p
}

func TestTableStandsInForLostLogs(t *testing.T) {
	p := simulatedPlan(200)
	plan := save(t, p)
	for name, damage := range map[string]func(dir string){
		"no logs":    loseLogs,
		"half a log": func(dir string) { log := logs(dir, "")[0]; write(log, read(log)[:len(read(log))/2]) },
		"bad bytes":  func(dir string) { log := logs(dir, "")[0]; write(log, strings.Replace(read(log), "0.3", "0.4", 5)) },
		"Windows text": func(dir string) {
			loseLogs(dir)
			write(filepath.Join(dir, "results.csv"), "\ufeff"+strings.ReplaceAll(results(dir), "\n", "\r\n"))
		},
	} {
		for _, arguments := range [][]string{{"--collect"}, {"--collect", plan}, {plan}, {"--slurm", plan}, {"--slurm", "--detach", plan}} {
			t.Run(name+" "+strings.ReplaceAll(strings.Join(arguments, " "), plan, "plan"), func(t *testing.T) {
				withAndWithoutChecksums(t, p, func(t *testing.T, dir, want string) {
					damage(dir)
					command(append([]string{"--out", dir}, arguments...)...).expect(t, 0, "recovered", tally(0, simulatedPoints))
					expectResults(t, dir, want)
					expectKept(t, dir)
					must(0, os.Remove(filepath.Join(dir, "results.csv")))
					command("--out", dir, "--collect").expect(t, 0)
					expectResults(t, dir, want)
				})
			})
		}
	}
}

func TestCollectRecoversEveryColumn(t *testing.T) {
	withAndWithoutChecksums(t, everyRoute(), func(t *testing.T, dir, _ string) {
		want := study.Collect(dir)
		loseLogs(dir)
		if got := study.Collect(dir); got.Err != nil || !reflect.DeepEqual(got.Maps(), want.Maps()) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestTableOfFormat1GivesBackItsLog(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the sample's logarithms may differ in their last digit, and then its table is only kept")
	}
	dir := t.TempDir()
	must(0, os.CopyFS(dir, os.DirFS("testdata/format1/study")))
	table, log := results(dir), read(logs(dir, "")[0])
	loseLogs(dir)
	command("--out", dir, "--collect").expect(t, 1, "recovered 12 points", "3 of 12 points failed")
	expectResults(t, dir, table)
	if got := read(logs(dir, "")[0]); !slices.Equal(slices.Sorted(strings.Lines(got)), slices.Sorted(strings.Lines(log))) {
		t.Errorf("the recovered log is\n%s\nwant the lines of\n%s", got, log)
	}
}

func TestPartialTableStandsInForLostLogs(t *testing.T) {
	p := simulatedPlan(200)
	dir, _ := finished(t, p)
	p.QTilde = append(p.QTilde, 0.95)
	command("--out", dir, "--collect", save(t, p)).expect(t, 1, "6 of 42 points missing")
	want := read(dir, "partial.csv")
	loseLogs(dir)
	command("--out", dir, "--collect").expect(t, 1, "recovered 36 points", "6 of 42 points missing")
	if got := read(dir, "partial.csv"); got != want {
		t.Errorf("partial.csv is\n%s\nwant\n%s", got, want)
	}
	loseLogs(dir)
	command("--out", dir, save(t, p)).expect(t, 0, tally(6, 36))
	expectResults(t, dir, leftAlone(t, p))
}

func TestRowsOutliveAChangeOfPlan(t *testing.T) {
	p, smaller, endless := simulatedPlan(200), simulatedPlan(200), simulatedPlan(1e11)
	smaller.QTilde = smaller.QTilde[:1]
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, change := range map[string]func(t *testing.T, dir string){
		"smaller": func(t *testing.T, dir string) { command("--out", dir, save(t, smaller)).expect(t, 0, tally(0, 6)) },
		"collected": func(t *testing.T, dir string) {
			command("--out", dir, "--collect", save(t, endless)).expect(t, 1, "36 of 36")
		},
		"interrupted": func(t *testing.T, dir string) {
			testkit.Refused(t, study.Run(endless, study.Settings{Dir: dir, Quiet: true, Context: stopped}).Err, "canceled")
		},
		"not submitted": func(t *testing.T, dir string) {
			command("--out", dir, "--slurm", "--detach", save(t, endless)).with("PATH=").expect(t, 1, "sbatch is not on the PATH")
		},
		"no room": func(t *testing.T, dir string) {
			command("--out", dir, save(t, smaller)).with(fileSizeLimit+"=3000").expect(t, 1, "cannot write to")
		},
	} {
		t.Run(name, func(t *testing.T) {
			withAndWithoutChecksums(t, p, func(t *testing.T, dir, want string) {
				loseLogs(dir)
				change(t, dir)
				command("--out", dir, save(t, p)).expect(t, 0, tally(0, simulatedPoints))
				expectResults(t, dir, want)
			})
		})
	}
}

func TestNewReleaseAndMovedFileCostNoTable(t *testing.T) {
	p := study.Plan{Graphs: []string{"file:net.txt"}, Protocols: []string{"sync", "subset:6"}, QTilde: []float64{0.3}, Base: t.TempDir()}
	write(filepath.Join(p.Base, "net.txt"), "a b\nb c\nc d\n")
	dir, want := finished(t, p)
	backdate(dir, "0.0.9")
	p.Base = filepath.Dir(write(filepath.Join(t.TempDir(), "net.txt"), "a b\nb c\nc d\n"))

	// The old failure is to be tried again, which does not come about.
	command("--out", dir, "--slurm", write(filepath.Join(p.Base, "plan.json"), string(must(json.Marshal(p))))).expect(t, 1, "sbatch failed")
	expectResults(t, dir, want)
	if manifest := read(dir, "pushsum-study.json"); !strings.Contains(manifest, p.Base) {
		t.Errorf("the file's new place is not in\n%s", manifest)
	}
	loseLogs(dir)
	command("--out", dir, "--collect").expect(t, 1, "recovered 2 points")
	if log := read(logs(dir, "")[0]); !strings.HasPrefix(log, "# toolkit 0.0.9\n") {
		t.Errorf("the rows lost their release:\n%s", log)
	}
}

func TestRecoveredRowsKeepTheirOwnRelease(t *testing.T) {
	p := boundPlan()
	dir, _ := finished(t, p)
	backdate(dir, "0.0.9")
	p.QTilde = append(p.QTilde, 0.95)
	command("--out", dir, save(t, p)).expect(t, 0, tally(6, 36))
	byRelease := func() (lines []string) {
		for _, log := range logs(dir, "") {
			header, rest, _ := strings.Cut(read(log), "\n")
			for line := range strings.Lines(rest) {
				lines = append(lines, header+" "+line)
			}
		}
		slices.Sort(lines)
		return lines
	}
	want := byRelease()
	loseLogs(dir)
	command("--out", dir, "--collect").expect(t, 0, "recovered 42 points")
	if got := byRelease(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// roundTo rewrites a table's long numbers with fewer digits, and changes nothing else.
func roundTo(digits int, table string) string {
	return regexp.MustCompile(`0\.\d{12,}`).ReplaceAllStringFunc(table, func(number string) string {
		return strconv.FormatFloat(must(strconv.ParseFloat(number, 64)), 'g', digits, 64)
	})
}

func TestTableThatCannotBeTrustedIsKept(t *testing.T) {
	p := simulatedPlan(200)
	other := func(change func(*study.Plan)) func(string) string {
		q := simulatedPlan(200)
		change(&q)
		return func(string) string { return leftAlone(t, q) }
	}
	for name, spoil := range map[string]func(table string) string{
		"15 digits":     func(table string) string { return roundTo(15, table) },
		"9 digits":      func(table string) string { return roundTo(9, table) },
		"semicolons":    func(table string) string { return strings.ReplaceAll(table, ",", ";") },
		"a new column":  func(table string) string { return strings.ReplaceAll(table, "\n", ",note\n") },
		"a new row":     func(table string) string { return table + "checked on Monday\n" },
		"a remark":      func(table string) string { return strings.Replace(table, ",\n", ",odd: look again\n", 1) },
		"cut short":     func(table string) string { return table[:len(table)/2] },
		"empty":         func(string) string { return "" },
		"another seed":  other(func(p *study.Plan) { p.Seed++ }),
		"other steps":   other(func(p *study.Plan) { p.Simulate.Steps++ }),
		"other burn-in": other(func(p *study.Plan) { p.Simulate.BurnIn = 7 }),
		"other q̃":      other(func(p *study.Plan) { p.QTilde[5] = 0.95 }),
		"other order":   other(func(p *study.Plan) { slices.Reverse(p.Graphs) }),
	} {
		t.Run(name, func(t *testing.T) {
			withAndWithoutChecksums(t, p, func(t *testing.T, dir, want string) {
				spoilt := spoil(want)
				write(filepath.Join(dir, "results.csv"), spoilt)
				loseLogs(dir)
				command("--out", dir, "--collect").expect(t, 1, "results.csv stays as it is", "36 of 36 points missing")
				expectResults(t, dir, spoilt)
				command("--out", dir, save(t, p)).expect(t, 0, "is kept as", tally(simulatedPoints, 0))
				expectResults(t, dir, want)
				expectKept(t, dir, spoilt)
			})
		})
	}
}

func TestCopyThatIsCompletedLater(t *testing.T) {
	withAndWithoutChecksums(t, boundPlan(), func(t *testing.T, dir, want string) {
		loseLogs(dir)
		write(filepath.Join(dir, "results.csv"), want[:strings.Index(want, "grid")])
		command("--out", dir, "--collect").expect(t, 1, "only 18 of the plan's 36 rows")
		write(filepath.Join(dir, "results.csv"), want)
		command("--out", dir, "--collect").expect(t, 0, "recovered 36 points")
		expectKept(t, dir)
	})
}

func TestEditedTablesAreKeptBesideWholeLogs(t *testing.T) {
	withAndWithoutChecksums(t, boundPlan(), func(t *testing.T, dir, want string) {
		edits := []string{roundTo(15, want), strings.Replace(want, "operator", "checked", 1)}
		for _, edited := range edits {
			write(filepath.Join(dir, "results.csv"), edited)
			command("--out", dir, "--collect").expect(t, 0, "is kept as")
			expectResults(t, dir, want)
		}
		expectKept(t, dir, edits...)
	})
}

func TestEditedFailureIsKept(t *testing.T) {
	p := study.Plan{Graphs: []string{"cycle:4"}, Protocols: []string{"subset:6"}, QTilde: []float64{0.5}}
	withAndWithoutChecksums(t, p, func(t *testing.T, dir, table string) {
		edited := strings.Replace(table, "is not defined", "(ask Anna) is not defined", 1)
		write(filepath.Join(dir, "results.csv"), edited)
		command("--out", dir, "--collect").expect(t, 1, "is kept as")
		expectKept(t, dir, edited)
	})
}

func TestTableOfAGraphWithOtherEdgesIsNotReused(t *testing.T) {
	for _, simulate := range []*study.Simulation{nil, {Steps: 200}} {
		p := study.Plan{Graphs: []string{"file:net.txt"}, Protocols: []string{"sync"}, QTilde: []float64{0.3, 0.6}, Simulate: simulate, Base: t.TempDir()}
		write(filepath.Join(p.Base, "net.txt"), "a b\nb c\nb d\n")
		ofStar := leftAlone(t, p)
		write(filepath.Join(p.Base, "net.txt"), "a b\nb c\nc d\n")
		withAndWithoutChecksums(t, p, func(t *testing.T, dir, want string) {
			loseLogs(dir)
			write(filepath.Join(dir, "results.csv"), ofStar)
			must(0, study.Run(p, study.Settings{Dir: dir, Quiet: true}).Err)
			expectResults(t, dir, want)
			expectKept(t, dir, ofStar)
		})
	}
}

func TestTableUnderADamagedManifestIsKept(t *testing.T) {
	p := boundPlan()
	dir, want := finished(t, p)
	loseLogs(dir)
	write(filepath.Join(dir, "pushsum-study.json"), `{"format": 1, "pl`)
	command("--out", dir, "--collect").expect(t, 1, "missing or damaged")
	expectResults(t, dir, want)
	command("--out", dir, save(t, p)).expect(t, 0, "was damaged", tally(36, 0))
	expectKept(t, dir, want)
}

func TestLoggedFailureDoesNotReplaceASuccess(t *testing.T) {
	p := study.Plan{Graphs: []string{"cycle:9"}, Protocols: []string{"sync"}, QTilde: []float64{0.3}}
	withAndWithoutChecksums(t, p, func(t *testing.T, dir, want string) {
		key, _, _ := strings.Cut(strings.Split(read(logs(dir, "")[0]), "\n")[1], "\t")
		record := key + "\t0.3" + strings.Repeat("\tNaN", 8) + strings.Repeat("\t0", 5) + strings.Repeat("\tfalse", 3) + "\t\"\"\t\"rate: no luck\""
		loseLogs(dir)
		write(filepath.Join(dir, "points", "0.log"), fmt.Sprintf("# toolkit %s\n%s\t%08x\n", version.Number, record, crc32.ChecksumIEEE([]byte(record))))
		alone := t.TempDir()
		must(0, os.CopyFS(alone, os.DirFS(dir)))
		must(0, os.Remove(filepath.Join(alone, "results.csv")))
		command("--out", alone, "--collect").expect(t, 1, "no luck")

		command("--out", dir, "--collect").expect(t, 0, "recovered 1 point")
		expectResults(t, dir, want)
	})
}
