package enumerate

import (
	"cmp"
	"slices"

	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

const (
	// denseSlots is how many of an actor's arcs find their products in a table. The rest use a map.
	denseSlots = 1024
	// maxProductWork bounds the products for one actor to a few seconds.
	maxProductWork = 1 << 29
)

// A tally adds up the outcomes of one actor.
type tally struct {
	arcs     *arcTable
	slots    []slot // the arcs that the actor has used
	products []product
	certain  bool
	work     int

	slotOf []int32 // for each arc, 1 + its slot, or 0
	dense  []int32 // for each pair of early slots, 1 + its product, or 0
	sparse map[[2]int32]int32
	live   []int32 // the slots of the present outcome
	order  []int32
	groups []group
}

type slot struct {
	arc, sender, group int32
	carried            float64 // in the present outcome
	mean, square, lone law.Sum
}

// A product is S_ab for two slots that have carried mass together.
type product struct {
	a, b int32
	sum  law.Sum
}

// A group is the slots of one sender. If it is uniform, S_ab = ratio·m_a·m_b in
// all of it. If not, the ratio is 0.
type group struct {
	sender   int32
	slots    []int32
	ratio    float64
	products int // that have this ratio
	uniform  bool
}

func (t *tally) reset() {
	for _, s := range t.slots {
		t.slotOf[s.arc] = 0
	}
	for _, p := range t.products {
		if p.a < denseSlots {
			t.dense[triangle(p.a, p.b)] = 0
		}
	}
	t.slots, t.products, t.sparse, t.work = t.slots[:0], t.products[:0], nil, 0
}

func triangle(a, b int32) int32 { return a*(a-1)/2 + b }

// add takes in an outcome. It returns how many products that took, and false if they are too many.
func (t *tally) add(o rule.Outcome) (products int, ok bool) {
	t.certain, t.live = o.Certain, t.live[:0]
	for _, m := range o.Messages {
		if m.From == m.To || o.Chance*m.Part == 0 { // it moves nothing
			continue
		}
		i := t.slot(m)
		s := &t.slots[i]
		if s.carried == 0 {
			t.live = append(t.live, i)
		}
		s.carried += m.Part
		s.lone.Add(o.Chance * m.Part * m.Part)
	}
	if !o.Certain {
		products = len(t.live) * (len(t.live) - 1) / 2
	}
	if t.work += products; t.work > maxProductWork || products > maxPairs || len(t.products) > maxPairs {
		return 0, false
	}
	for at, i := range t.live {
		s := &t.slots[i]
		mean := o.Chance * s.carried
		s.mean.Add(mean)
		s.square.Add(mean * s.carried)
		if !o.Certain {
			for _, k := range t.live[at+1:] {
				t.productOf(i, k).Add(mean * t.slots[k].carried)
			}
		}
		s.carried = 0
	}
	return products, true
}

func (t *tally) slot(m rule.Message) int32 {
	arc := t.arcs.number(m.From, m.To)
	if int(arc) >= len(t.slotOf) {
		t.slotOf = append(t.slotOf, make([]int32, len(t.arcs.all)-len(t.slotOf))...)
	}
	if t.slotOf[arc] == 0 {
		t.slots = append(t.slots, slot{arc: arc, sender: m.From})
		t.slotOf[arc] = int32(len(t.slots))
	}
	return t.slotOf[arc] - 1
}

// find returns 1 + the number of the product of two slots a > b, or 0.
func (t *tally) find(a, b int32) int32 {
	switch {
	case a >= denseSlots:
		return t.sparse[[2]int32{a, b}]
	case int(triangle(a, b)) < len(t.dense):
		return t.dense[triangle(a, b)]
	}
	return 0
}

func (t *tally) productOf(a, b int32) *law.Sum {
	a, b = max(a, b), min(a, b)
	if known := t.find(a, b); known > 0 {
		return &t.products[known-1].sum
	}
	t.products = append(t.products, product{a: a, b: b})
	if number := int32(len(t.products)); a < denseSlots {
		t.dense = append(t.dense, make([]int32, max(0, int(triangle(a+1, 0))-len(t.dense)))...)
		t.dense[triangle(a, b)] = number
	} else {
		if t.sparse == nil {
			t.sparse = map[[2]int32]int32{}
		}
		t.sparse[[2]int32{a, b}] = number
	}
	return &t.products[len(t.products)-1].sum
}

// product returns S_ab.
func (t *tally) product(a, b int32) float64 {
	if known := t.find(max(a, b), min(a, b)); known > 0 {
		return t.products[known-1].sum.Value
	}
	return 0
}

// bySender returns the groups, which are valid until the next actor.
func (t *tally) bySender() []group {
	t.order, t.groups = t.order[:0], t.groups[:0]
	for i := range t.slots {
		t.order = append(t.order, int32(i))
	}
	slices.SortStableFunc(t.order, func(a, b int32) int { return cmp.Compare(t.slots[a].sender, t.slots[b].sender) })
	first := 0
	for at, i := range t.order {
		t.slots[i].group = int32(len(t.groups))
		if sender := t.slots[i].sender; at+1 == len(t.order) || t.slots[t.order[at+1]].sender != sender {
			t.groups, first = append(t.groups, group{sender: sender, slots: t.order[first : at+1]}), at+1
		}
	}
	for _, p := range t.products {
		if a, b := &t.slots[p.a], &t.slots[p.b]; a.group == b.group {
			g, ratio := &t.groups[a.group], p.sum.Value/a.mean.Value/b.mean.Value
			if g.products == 0 {
				g.ratio = ratio
			}
			if law.Same(ratio, g.ratio) {
				g.products++
			}
		}
	}
	for i := range t.groups {
		g := &t.groups[i]
		if g.uniform = t.certain || g.products == len(g.slots)*(len(g.slots)-1)/2; t.certain {
			g.ratio = 1
		} else if !g.uniform {
			g.ratio = 0
		}
	}
	return t.groups
}
