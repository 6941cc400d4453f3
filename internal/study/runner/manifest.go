package runner

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"

	"pushsum/internal/base/version"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// The versions of the folder's layout. Every later release opens them. A plan gets the
// earliest that holds it, so that older releases can go on opening its folder too.
const (
	firstFormat    = 1
	targetFormat   = 2
	dynamicFormat  = 3
	estimateFormat = 4
	newestFormat   = estimateFormat
)

// A manifest says what a folder was last asked to compute, and vouches for its table.
type manifest struct {
	Format int `json:"format"`
	// Toolkit is the release that wrote the table, so it changes only with that.
	Toolkit string `json:"toolkit"`
	*sweep.Study
	// Tables has each table's SHA-256 by file name. Release 0.1.0 leaves it nil.
	Tables map[string]string `json:"tables,omitzero"`
	// Reused has the table's rows that other releases than Toolkit computed.
	Reused map[string][]span `json:"reused,omitempty"`
}

func newManifest(s *sweep.Study) *manifest {
	format := firstFormat
	if s.Plan.Target != nil {
		format = targetFormat
	}
	if s.Schedules || s.Drops {
		format = dynamicFormat
	}
	return &manifest{Format: format, Toolkit: version.Number, Study: s, Tables: map[string]string{}}
}

// readManifest returns nil if the manifest is missing or damaged. A format that
// this release does not know is an error.
func readManifest(folder store.Folder) (*manifest, error) {
	data, err := os.ReadFile(folder.Path(manifestFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("study: %w", err)
	}
	var m manifest
	head := struct {
		Format  int
		Toolkit string
	}{}
	if _ = json.Unmarshal(data, &head); head.Format > newestFormat {
		return nil, fmt.Errorf("study: %s has format %d, from pushsum %s, and this release reads up to format %d: use a newer pushsum",
			folder, head.Format, head.Toolkit, newestFormat)
	}
	if json.Unmarshal(data, &m) != nil || !m.Valid() {
		return nil, nil
	}
	return &m, nil
}

func (m *manifest) write(folder store.Folder) error {
	data, err := json.MarshalIndent(m, "", " ")
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if old, _ := os.ReadFile(folder.Path(manifestFile)); bytes.Equal(old, data) {
		return nil
	}
	return folder.ReplaceBytes(manifestFile, data)
}

// describes reports whether s has the manifest's rows, wherever its graph files lie.
func (m *manifest) describes(s *sweep.Study) bool {
	a, b := m.Plan, s.Plan
	return slices.Equal(a.Protocols, b.Protocols) && slices.Equal(a.QTilde, b.QTilde) && a.Best == b.Best &&
		a.Seed == b.Seed && reflect.DeepEqual(a.Simulate, b.Simulate) && reflect.DeepEqual(a.Target, b.Target) && slices.Equal(m.Rules, s.Rules) &&
		slices.EqualFunc(m.Graphs, s.Graphs, func(g, h sweep.Graph) bool {
			g.Source = h.Source
			return g == h
		})
}

// rowToolkits returns the release that computed each row of the table.
func (m *manifest) rowToolkits() []string {
	toolkits := slices.Repeat([]string{m.Toolkit}, m.Plan.Points())
	for toolkit, spans := range m.Reused {
		for _, s := range spans {
			for row := max(0, s[0]); row < min(s[1], len(toolkits)); row++ {
				toolkits[row] = toolkit
			}
		}
	}
	return toolkits
}

// tableManifest returns the manifest for a table of the ledger's rows.
func tableManifest(l *ledger, name, checksum string) *manifest {
	m := newManifest(l.Study)
	if l.HasEstimates() {
		m.Format = estimateFormat
	}
	m.Tables[name], m.Reused = checksum, map[string][]span{}
	for row, toolkit := range l.toolkits {
		if l.standings[row] != absent && toolkit != m.Toolkit {
			m.Reused[toolkit] = extend(m.Reused[toolkit], row)
		}
	}
	return m
}
