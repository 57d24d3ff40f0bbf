package queue

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestItemsComeOutByFallingPriority(t *testing.T) {
	var q Queue[int]
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(100) {
		q.Add(i, float64(i))
	}
	for want := 99; want >= 0; want-- {
		items := q.Items()
		if q.Len() != want+1 || len(items) != want+1 || slices.Max(items) != want {
			t.Fatalf("before taking %d: Len is %d, and Items %v", want, q.Len(), items)
		}
		if top, taken := q.Top(), q.Take(); top != want || taken != want {
			t.Fatalf("Top is %d and Take %d, want %d", top, taken, want)
		}
	}
}

func TestAddAheadWinsOnlyTies(t *testing.T) {
	var q Queue[string]
	q.Add("second", math.Inf(1))
	q.AddAhead("last", 1)
	q.AddAhead("first", math.Inf(1))
	q.Add("third", 2)
	for _, want := range []string{"first", "second", "third", "last"} {
		if got := q.Take(); got != want {
			t.Errorf("took %s, want %s", got, want)
		}
	}
}
