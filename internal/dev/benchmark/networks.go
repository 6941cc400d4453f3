package main

func (b *bench) routineNetworks() (table, error) {
	return b.networks("regular:1000:3:1", "geometric:1000:0.06:1+largest", "grid:32x31", "path:1000")
}

func (b *bench) largestNetworks() (table, error) {
	return b.networks("regular:4000:3:1", "geometric:4000:0.032:1+largest", "path:4000")
}

// networks times the general operator where the baseline has no answer.
func (b *bench) networks(specs ...string) (table, error) {
	t := table{{"Graph", "η₂ for `sync` at q̃ = 0.5", "Peak memory"}}
	for _, spec := range specs {
		b.say("η₂ on %s", spec)
		result, err := job{Kind: "tensor", Graph: spec, Protocol: "sync", QTilde: 0.5}.once()
		if err != nil {
			return nil, err
		}
		t.add("`"+spec+"`", duration(result.Seconds), mebibytes(result.peakBytes))
	}
	return t, nil
}
