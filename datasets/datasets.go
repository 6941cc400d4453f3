// Package datasets carries the graphs and results that the notebooks use, so
// that they load from any folder. The README.md beside it describes their
// columns, and `go run . datasets` rebuilds them.
package datasets

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/graph/network"
	"pushsum/internal/output/frame"
	"pushsum/internal/output/framecsv"
	"pushsum/pkg/graphs"
)

//go:embed *.csv
var files embed.FS

// Names returns the name of each dataset.
func Names() []string {
	entries, _ := files.ReadDir(".") // an embedded folder always reads
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".csv")
	}
	return names
}

// Load returns a dataset, such as "paper-graphs". The name may end in ".csv".
func Load(name string) dataframe.DataFrame {
	content, err := files.ReadFile(strings.TrimSuffix(name, ".csv") + ".csv")
	if err != nil {
		return frame.Fail(fmt.Errorf("datasets: no dataset is named %q; the names are %s", name, strings.Join(Names(), ", ")))
	}
	df, err := framecsv.Read(bytes.NewReader(content))
	if err != nil {
		return frame.Fail(fmt.Errorf("datasets: cannot read %s: %w", name, err))
	}
	return df
}

// Graph returns the graph with this name in "transitive-graphs", in any case.
// The paper's are "A5", "S5", "torus" and "S6".
func Graph(name string) graphs.Graph {
	catalogue := Load("transitive-graphs")
	if catalogue.Err != nil {
		return graphs.Graph(network.Wrap(nil, catalogue.Err))
	}
	names := catalogue.Col("name").Records()
	row := slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
	if row < 0 {
		return graphs.Graph(network.Wrap(nil, fmt.Errorf("datasets: no graph is named %q; the names are %s", name, strings.Join(names, ", "))))
	}
	return graphs.Parse(catalogue.Col("graph").Elem(row).String())
}
