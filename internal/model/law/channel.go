package law

import "slices"

// Through returns the moments when each message fails with the probability loss,
// and all vertices have one factor of q̃. No arc may carry two messages in a step.
func (m Moments) Through(loss, factor float64) Moments {
	if loss > 0 {
		arrives := 1 - loss
		m.U, m.Alpha, m.Beta = arrives*m.U, arrives*m.Alpha, arrives*m.Beta
		if m.Total != m.R2 {
			m.Total = loss*m.R2 + arrives*m.Total
		}
	}
	// A common factor f of q̃ multiplies first moments by f and second moments by f².
	return Moments{U: factor * m.U, Alpha: factor * m.Alpha, Beta: factor * m.Beta, R2: factor * m.R2, Total: factor * m.Total}
}

// Through returns the law when each message fails with the probability loss, and
// vertex v has factors[v] of q̃, or all of it if factors is nil. It takes the law
// of one rule, which has no factors or Products yet.
//
// Fates are independent given the messages. So a product of two messages is
// multiplied by (1 − ℓ)², and the square of one by 1 − ℓ.
func (l *Law) Through(loss float64, factors []float64) *Law {
	arrives, lossy := 1-loss, *l
	if factors != nil {
		lossy.Factor = factors
	}
	lossy.U, lossy.Beta, lossy.Pairs = scaled(arrives, l.U), scaled(arrives, l.Beta), slices.Clone(l.Pairs)
	if l.Lone != nil && loss > 0 {
		lossy.R2 = slices.Clone(l.R2)
		for a, lone := range l.Lone {
			lossy.R2[a] += loss * (lone - l.R2[a])
		}
	}
	if len(l.Pairs) > 0 {
		senders := l.Arcs.Senders()
		for i, p := range l.Pairs {
			lossy.Pairs[i].Value *= arrives * lossy.Factor[senders[p.A]] * arrives * lossy.Factor[senders[p.B]]
		}
	}
	return &lossy
}

func scaled(factor float64, values []float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		values[i] *= factor
	}
	return values
}
