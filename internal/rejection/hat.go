package rejection

import (
	"github.com/variate/variate/internal/philox"
)

// A Hat is a proposer for a density of one variable.
type Hat interface {
	Proposer
	// Height returns the hat at x, in the units of the normalized density.
	Height(x float64) float64
	// Level returns the height that a candidate's first word gives it, as a share of the hat's.
	Level(word uint64) float64
}

// A Result is a hat with what is known about it.
type Result struct {
	Hat     Hat
	Rate    float64 // of acceptance
	Bound   float64 // the multiple of the proposal, or for other hats their area, as f was typed
	BoundAt float64 // where f/G is greatest, or NaN
	Error   float64 // what the hat adds to the law's, relative to the nearer tail's probability
	Proven  bool
}

// A Candidate is one attempt at a draw.
type Candidate struct {
	X, Height float64
	Accepted  bool
}

// Candidates returns the first attempts at the first n draws.
func Candidates(h Hat, words philox.Sequence, n int) []Candidate {
	var found []Candidate
	b, places := new(Batch), words
	places.Attempt++
	for len(found) < n {
		size := min(n-len(found), BatchSize)
		words.Fill(b.Words[0][:size], uint64(len(found)))
		places.Fill(b.Words[1][:size], uint64(len(found)))
		h.Propose(b, size)
		for i, x := range b.X[0][:size] {
			found = append(found, Candidate{X: x, Height: h.Level(b.Words[0][i]) * h.Height(x), Accepted: b.Accepted[i]})
		}
	}
	return found
}
