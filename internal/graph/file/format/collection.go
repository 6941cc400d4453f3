package format

import (
	"fmt"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// A collection gathers the graphs of a file. A few bytes can claim millions of
// vertices, so the limits on one graph cover them all together.
type collection struct {
	lists           []network.EdgeList
	vertices, edges int64
}

// claim checks the size that the next graph promises.
func (c *collection) claim(vertices, edges int64) error {
	switch err := build.CheckClaim(vertices, edges); {
	case err != nil:
		return err
	case c.vertices+vertices > build.MaxVertices:
		return fmt.Errorf("together the file's graphs have more than the limit of %d vertices", build.MaxVertices)
	case c.edges+edges > build.MaxEdges:
		return fmt.Errorf("together the file's graphs have more than the limit of %d edges", build.MaxEdges)
	}
	return nil
}

// add takes what a builder has finished.
func (c *collection) add(list network.EdgeList, err error) error {
	if err != nil {
		return err
	}
	vertices, edges := int64(list.N), int64(len(list.Edges))
	if len(c.lists) > 0 {
		err = c.claim(vertices, edges)
	}
	c.vertices, c.edges = c.vertices+vertices, c.edges+edges
	return build.AppendGraph(&c.lists, list, err)
}

func (c *collection) graphs() *build.Graphs { return build.GraphsOf(c.lists...) }
