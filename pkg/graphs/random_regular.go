package graphs

import (
	"fmt"
	"math/rand/v2"

	"pushsum/internal/graph/network"
)

func init() {
	registerInts("regular:N:D:SEED", func(v []int) Graph { return RandomRegular(v[0], v[1], v[2]) })
}

// RandomRegular returns "regular:N:D:SEED", a random graph in which each of n
// vertices has this degree. The degree is from 1 to n − 1, and n·degree is even.
// The graph is drawn by Steger and Wormald's pairing, which is close to uniform.
// From degree 3 on it is nearly always connected.
func RandomRegular(n, degree, seed int) Graph {
	spec := fmt.Sprintf("regular:%d:%d:%d", n, degree, seed)
	if err := checkGenerated(spec, n, float64(n)*float64(degree)/2); err != nil {
		return wrap(nil, err)
	}
	if degree < 1 || degree >= n || n*degree%2 != 0 {
		return failf("%s: the degree D must be from 1 to N − 1, and N·D must be even", spec)
	}
	// Pairing rarely succeeds on a dense graph, so draw its complement.
	dense := 2*degree > n-1
	if dense {
		degree = n - 1 - degree
	}
	random := newRandom(seed)
	var pairs map[[2]int32]bool
	for pairs == nil {
		pairs = tryPairing(n, degree, random)
	}
	var edges []network.Edge
	if dense {
		for to := range n {
			for from := range to {
				if !pairs[[2]int32{int32(from), int32(to)}] {
					edges = append(edges, network.Edge{From: from, To: to})
				}
			}
		}
	} else {
		for pair := range pairs {
			edges = append(edges, network.Edge{From: int(pair[0]), To: int(pair[1])})
		}
	}
	return wrap(network.FromEdges(network.EdgeList{Spec: spec, N: n, Edges: edges}))
}

// tryPairing joins random free ends that make neither a loop nor a repeat. It returns nil if it gets stuck.
func tryPairing(n, degree int, random *rand.Rand) map[[2]int32]bool {
	ends := make([]int32, n*degree)
	for i := range ends {
		ends[i] = int32(i / degree)
	}
	const patience = 200
	pairs := make(map[[2]int32]bool, len(ends)/2)
	for misses := 0; len(ends) > 0; {
		i, j := random.IntN(len(ends)), random.IntN(len(ends))
		pair := [2]int32{min(ends[i], ends[j]), max(ends[i], ends[j])}
		if pair[0] == pair[1] || pairs[pair] {
			if misses++; misses > patience {
				return nil
			}
			continue
		}
		pairs[pair], misses = true, 0
		last := len(ends) - 1
		ends[max(i, j)] = ends[last]
		ends[min(i, j)] = ends[last-1]
		ends = ends[:last-1]
	}
	return pairs
}
