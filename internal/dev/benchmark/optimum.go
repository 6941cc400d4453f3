package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// scanningCommit found the operator's best q̃ by a scan of whole gaps.
const scanningCommit = "84f9311"

// scanningMain is the job "optimum" for that commit, with the graph and the protocol as arguments.
const scanningMain = `package main

import (
	"fmt"
	"log"
	"os"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/tune"
)

func main() {
	best := tune.Optimum(graphs.Parse(os.Args[1]), protocol.Parse(os.Args[2]))
	if best.Err != nil {
		log.Fatal(best.Err)
	}
	fmt.Printf("{\"Rate\": %v}", best.Col("gap").Mean())
}
`

var (
	tunedProtocols = []string{"sync", "async", "pairwise"}
	routineTuned   = []string{"geometric:300:0.11:1+largest", "regular:300:4:1", "erdos-renyi:300:0.025:1+largest"}
	largestTuned   = []string{"geometric:1000:0.06:1+largest", "regular:1000:4:1", "erdos-renyi:1000:0.008:1+largest"}
)

// optimum times tune.Optimum on the operator's route, and one gap on two cores.
func (b *bench) optimum() (table, error) {
	t, err := b.againstScanning(routineTuned)
	if err != nil {
		return nil, err
	}
	return t, b.gapOnTwoCores(&t)
}

// largestOptimum takes some minutes, nearly all of them the old commit's.
func (b *bench) largestOptimum() (table, error) { return b.againstScanning(largestTuned) }

// againstScanning compares processor times on one core. The old commit is too slow to run more than once.
func (b *bench) againstScanning(specs []string) (table, error) {
	program, err := b.buildScanning()
	if err != nil {
		return nil, err
	}
	t := table{{"Job", "Graph", "Protocol", "Beside", "Measured", "Ratio", "Target", "Met"}}
	for _, spec := range specs {
		for _, rule := range tunedProtocols {
			b.say("The best q̃ on %s with %s", spec, rule)
			command := exec.Command(program, spec, rule)
			command.Env = append(os.Environ(), "GOMAXPROCS=1")
			old, err := readOutcome(command)
			if err != nil {
				return nil, err
			}
			results, err := best(job{Kind: "optimum", Graph: spec, Protocol: rule})
			if err != nil {
				return nil, err
			}
			now := results[0]
			if !(math.Abs(now.Rate/old.Rate-1) <= exact) {
				return nil, fmt.Errorf("the best gap on %s with %s is %v, and was %v", spec, rule, now.Rate, old.Rate)
			}
			ratio := old.cpuSeconds / now.cpuSeconds
			t.add("`tune.Optimum`, beside "+scanningCommit, "`"+spec+"`", "`"+rule+"`",
				duration(old.cpuSeconds), duration(now.cpuSeconds), figure(ratio), "5", met(ratio >= 5))
		}
	}
	return t, nil
}

// buildScanning builds the old commit from the clone's history, and returns the program.
func (b *bench) buildScanning() (string, error) {
	folder := filepath.Join(b.scratch, scanningCommit)
	program := filepath.Join(folder, "optimum.exe")
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	b.say("Building commit %s", scanningCommit)
	top, err := output(exec.Command("git", "rev-parse", "--show-toplevel"))
	if err != nil {
		return "", err
	}
	packed, err := output(exec.Command("git", "-C", strings.TrimSpace(string(top)), "archive", "--format=zip", scanningCommit))
	if err != nil {
		return "", fmt.Errorf("this needs a clone with its whole history: %w", err)
	}
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return "", err
	}
	if err := os.CopyFS(folder, files); err != nil {
		return "", err
	}
	if err := os.WriteFile(filepath.Join(folder, "optimum.go"), []byte(scanningMain), 0o666); err != nil {
		return "", err
	}
	_, err = output(exec.Command("go", "build", "-C", folder, "-o", program, "optimum.go"))
	return program, err
}

// gapOnTwoCores compares elapsed times.
func (b *bench) gapOnTwoCores(t *table) error {
	if runtime.NumCPU() < 2 {
		t.add("η₂ on two cores", "–", "–", "–", "this machine has one core", "–", "1.5", "–")
		return nil
	}
	for i, spec := range largestTuned {
		b.say("η₂ on %s, on two cores against one", spec)
		onOne := job{Kind: "tensor", Graph: spec, Protocol: tunedProtocols[i], QTilde: 0.5}
		one, two, err := onOne.onOneAndTwoCores()
		if err != nil {
			return err
		}
		ratio := one.Seconds / two.Seconds
		t.add("η₂ on two cores, beside one", "`"+spec+"`", "`"+onOne.Protocol+"`", duration(one.Seconds),
			fmt.Sprintf("%s on %.2f cores", duration(two.Seconds), two.cpuSeconds/two.Seconds), figure(ratio), "1.5", met(ratio >= 1.5))
	}
	return nil
}
