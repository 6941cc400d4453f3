// Package recipes makes the files in datasets/, and the README's figure.
package recipes

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/output/framecsv"
)

// A recipe makes datasets/NAME.csv.
type recipe struct {
	name  string
	frame func() dataframe.DataFrame
}

var recipes = []recipe{
	{"paper-graphs", func() dataframe.DataFrame { return describe(paperGraphs) }},
	{"transitive-graphs", transitiveGraphs},
	{"table-1", table1},
	{"figure-1a", figure1a},
	{"figure-1b", figure1b},
	{"figure-2", figure2},
	{"figure-2-optimum", figure2Optimum},
	{"sensor-field", sensorField},
}

// figurePath is where the README's figure goes, below the module's root.
const figurePath = "docs/figure.png"

// Build writes every file below root, and tells wrote of each.
func Build(ctx context.Context, root string, wrote func(path string)) error {
	save := func(name string, write func(io.Writer) error) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		path := filepath.Join(root, name)
		if err := atomicfile.Write(path, write); err != nil {
			return fmt.Errorf("cannot make %s: %w", path, err)
		}
		wrote(path)
		return nil
	}
	frames := map[string]dataframe.DataFrame{}
	for _, r := range recipes {
		err := save("datasets/"+r.name+".csv", func(w io.Writer) error {
			frames[r.name] = r.frame()
			return framecsv.Write(w, frames[r.name])
		})
		if err != nil {
			return err
		}
	}
	return save(figurePath, func(w io.Writer) error { return readmeFigure(frames).Write(w, "png") })
}
