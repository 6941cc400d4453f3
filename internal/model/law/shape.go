package law

import (
	"errors"
	"fmt"
)

// CheckShape returns an error unless the law's lists have the lengths, the
// range and the order that a solver relies on.
func (l *Law) CheckShape() error {
	n, arcs := l.Arcs.N, len(l.Arcs.Target)
	fits := func(c Coupling) bool { return c.Joint == nil || len(c.Joint) == n*n }
	ok := len(l.Factor) == n && len(l.U) == n && len(l.Beta) == n && len(l.R2) == arcs && fits(l.Coupling)
	for _, p := range l.Products {
		ok = ok && len(p.Mean) == arcs && len(p.Self) == n && fits(p.Coupling)
	}
	if !ok {
		return errors.New("the protocol's moments are for a graph of another size")
	}
	for v := range n {
		for _, w := range l.Arcs.Out(v) {
			if w < 0 || int(w) >= n || int(w) == v {
				return fmt.Errorf("an arc from vertex %d leads to %d, which is not another vertex", v, w)
			}
		}
	}
	last := Pair{A: -1}
	for _, p := range l.Pairs {
		if p.A < 0 || p.A >= p.B || int(p.B) >= arcs || p.A < last.A || p.A == last.A && p.B <= last.B {
			return fmt.Errorf("the pair of arcs %d and %d is out of range or out of order", p.A, p.B)
		}
		last = p
	}
	return nil
}
