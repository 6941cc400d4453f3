package rate

import (
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Assumptions reports on each of the paper's assumptions, with the columns
// graph, protocol, assumption, statement, holds and reason. The assumption "2.3"
// is the third item of Assumption 2. Those on q̃ are judged for any q̃ below 1.
//
// Where all hold, [Bound] uses the rate polynomial. Of them, the operator needs
// only 1.1, 1.3, 1.4 and 2.2.
func Assumptions(g graphs.Graph, p protocol.Protocol) dataframe.DataFrame {
	net, err := network.Handle(g).Use()
	if err != nil {
		return frame.Fail(err)
	}
	rule, err := model.Handle(p).Open()
	if err != nil {
		return frame.Fail(err)
	}
	if net.CheckConnected() == nil { // a disconnected graph is reported, not refused
		if err := rule.Check(net); err != nil {
			return frame.Fail(err)
		}
	}
	table := frame.NewTable("graph", "protocol", "assumption", "statement", "holds", "reason")
	for _, a := range assumptions {
		holds, reason := a.judge(net, rule)
		table.Add(net.Spec(), rule.Spec(), a.number, a.statement, holds, reason)
	}
	return table.Frame()
}

var assumptions = []struct {
	number, statement string
	judge             func(*network.Network, *model.Scheme) (holds bool, reason string)
}{
	{"1.1", "steps are independent and alike", byConstruction("each step is drawn afresh")},
	{"1.2", "all vertices have the same moments u, α, β and r²", sameMoments},
	{"1.3", "no vertex is left with weight 0", byConstruction("a sender keeps 1 − q̃; at q̃ = 1 this can fail, and the bound is a limit")},
	{"1.4", "messages are not extremely small", byConstruction("a message has one of finitely many sizes")},
	{"2.1", "P is symmetric", symmetric},
	{"2.2", "the graph is connected, and q·√u < 1", connected},
	{"2.3", "the graph is transitive, or walk-regular", transitive},
	{"Theorem 1", "there are no loops, and weights are equal or β = 0", equalWeights},
}

const notJudged = "not judged, as the graph is not connected"

func byConstruction(reason string) func(*network.Network, *model.Scheme) (bool, string) {
	return func(_ *network.Network, rule *model.Scheme) (bool, string) {
		if !rule.CanSample() {
			return true, "taken on trust, as the protocol is known by its moments alone"
		}
		return true, reason
	}
}

func sameMoments(net *network.Network, rule *model.Scheme) (bool, string) {
	if net.CheckConnected() != nil {
		return false, notJudged
	}
	if _, pairwise := rule.Exchange(); pairwise {
		return false, "the two ends of an edge send together, and other pairs never do"
	}
	if _, ok := rule.Homogeneous(net); ok {
		return true, "the graph is regular, and the protocol treats all vertices alike"
	}
	law, err := rule.Law(net)
	if err != nil {
		return false, err.Error()
	}
	if net.Degree() == 0 && isUniform(law) {
		return true, "the protocol's moments do not depend on a vertex's degree"
	}
	if net.Degree() == 0 {
		return false, "the moments differ between vertices, as their degrees or their own settings do"
	}
	return false, "the protocol treats some vertices, or pairs of them, differently"
}

func isUniform(law *law.Law) bool {
	for _, values := range [][]float64{law.Factor, law.U, law.Beta, law.R2} {
		if slices.Min(values) != slices.Max(values) {
			return false
		}
	}
	return law.Joint == nil && law.Reply == 0
}

func symmetric(net *network.Network, _ *model.Scheme) (bool, string) {
	switch {
	case net.SymmetricP():
		return true, "each link has the same probability in both directions"
	case net.HasClosedForm():
		return false, "the graph is directed; as it is a circulant, the polynomial is exact all the same, with complex ν"
	case !net.TwoWay():
		return false, "the graph is directed"
	case net.Weighted():
		return false, "the vertices' total weights differ"
	}
	return false, "the vertices' degrees differ"
}

func connected(net *network.Network, _ *model.Scheme) (bool, string) {
	if err := net.CheckConnected(); err != nil {
		return false, err.Error()
	}
	return true, "each vertex can reach every other, and q·√u = q̃·u"
}

func transitive(net *network.Network, _ *model.Scheme) (bool, string) {
	if net.CheckConnected() != nil {
		return false, notJudged
	}
	symmetry := net.Symmetry()
	if symmetry.Untested {
		return false, "not established: " + symmetry.Reason
	}
	return symmetry.Ground != "", symmetry.Reason
}

func equalWeights(net *network.Network, _ *model.Scheme) (bool, string) {
	if net.Weighted() {
		return true, "loops are dropped, and only protocols with β = 0 are defined on a weighted graph"
	}
	return true, "loops are dropped, and a vertex picks among its neighbours evenly"
}
