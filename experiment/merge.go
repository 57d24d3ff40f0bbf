package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/internal/counts"
	"github.com/variate/variate/internal/tally"
)

// Merge returns the result of the whole from those of all its shards, in any order. It equals that
// of one run over all rows, up to rounding. A shard that is missing, repeated, cut short or from
// another experiment is an [*Error] that names it.
func Merge(shards ...*Result) (*Result, error) {
	if len(shards) == 0 || slices.Contains(shards, nil) {
		return nil, errorf("there is no result to merge")
	}
	model := commonest(shards)
	for _, s := range shards {
		if err := s.checkWhole(); err != nil {
			return nil, &Error{File: s.name(), Err: err}
		}
	}
	for _, s := range shards {
		if difference := s.differenceFrom(model); difference != "" {
			return nil, errorf("%s does not belong with %s: %s", s.name(), model.name(), difference)
		}
	}
	shards = slices.SortedStableFunc(slices.Values(shards), func(a, b *Result) int { return cmp.Compare(a.Shard, b.Shard) })
	if err := checkTiling(shards); err != nil {
		return nil, err
	}
	whole := &Result{Digest: model.Digest, Seed: model.Seed, N: model.N, Shard: 1, Shards: 1}
	for i := range model.Runs {
		whole.Runs = append(whole.Runs, mergeRun(shards, i))
	}
	releases := map[string]bool{}
	for _, s := range shards {
		releases[s.Release] = true
	}
	if whole.Release = strings.Join(slices.Sorted(maps.Keys(releases)), ", "); len(releases) > 1 {
		whole.notes = []string{fmt.Sprintf("the shards are from different releases (%q), whose draws may differ in their last digits", whole.Release)}
	}
	return whole, nil
}

func mergeRun(shards []*Result, i int) Run {
	first := shards[0].Runs[i]
	run := Run{Params: maps.Clone(first.Params), N: shards[0].N}
	for _, e := range first.Estimates {
		var total tally.Tally
		for _, s := range shards {
			part, _ := s.Runs[i].Estimate(e.Name)
			total = total.Plus(part.tally)
		}
		run.Estimates = append(run.Estimates, newEstimate(e.Name, total, e.possible))
	}
	return run
}

func (r *Result) name() string {
	return cmp.Or(r.source, fmt.Sprintf("shard %d/%d", r.Shard, r.Shards))
}

// checkWhole refuses a result that has other rows than its shard should.
func (r *Result) checkWhole() error {
	switch {
	case r.Shard < 1 || r.Shard > r.Shards:
		return fmt.Errorf("the result is damaged: there is no shard %d/%d", r.Shard, r.Shards)
	case len(r.Runs) == 0 || r.N == 0:
		return errors.New("the result is cut short: it has no runs or no rows")
	}
	_, rows := counts.Shard{K: r.Shard, N: r.Shards}.Slice(r.N)
	for _, run := range r.Runs {
		if run.N != rows || slices.ContainsFunc(run.Estimates, func(e Estimate) bool { return e.tally.N != rows }) {
			return fmt.Errorf("the result is cut short or damaged: shard %d/%d should have %d rows, and says %d", r.Shard, r.Shards, rows, run.N)
		}
	}
	return nil
}

// commonest returns the shard that most others belong with, so that a message blames the odd one
// out. It is Boyer and Moore's majority vote.
func commonest(shards []*Result) *Result {
	model, lead := shards[0], 0
	for _, s := range shards {
		switch {
		case s.differenceFrom(model) == "":
			lead++
		case lead == 0:
			model, lead = s, 1
		default:
			lead--
		}
	}
	return model
}

// differenceFrom says why r and model are not shards of one whole, or returns "".
func (r *Result) differenceFrom(model *Result) string {
	switch {
	case r.Digest != model.Digest:
		return "it is from another experiment, or the file or its data changed in between"
	case r.Seed != model.Seed:
		return fmt.Sprintf("its seed is %d, not %d", r.Seed, model.Seed)
	case r.N != model.N:
		return fmt.Sprintf("its n is %d, not %d", r.N, model.N)
	case r.Shards != model.Shards:
		return fmt.Sprintf("it is one of %d shards, not of %d", r.Shards, model.Shards)
	case len(r.Runs) != len(model.Runs):
		return fmt.Sprintf("it has %d runs, not %d", len(r.Runs), len(model.Runs))
	}
	for i, run := range r.Runs {
		if difference := run.differenceFrom(model.Runs[i]); difference != "" {
			return difference
		}
	}
	return ""
}

func (r Run) differenceFrom(model Run) string {
	// A parameter such as exp(1) may differ in its last bits between the CPUs of a cluster.
	same := func(a, b float64) bool { return a == b || math.Abs(a/b-1) < 1e-15 }
	if !maps.EqualFunc(r.Params, model.Params, same) {
		list := func(v values) string { return v.list(slices.Sorted(maps.Keys(v))) }
		return fmt.Sprintf("its parameters are %q, not %q", list(r.Params), list(model.Params))
	}
	if names, wanted := r.names(), model.names(); !slices.Equal(names, wanted) {
		return fmt.Sprintf("its estimates are %q, not %q", names, wanted)
	}
	return ""
}

func (r Run) names() []string {
	var names []string
	for _, e := range r.Estimates {
		names = append(names, e.Name)
	}
	slices.Sort(names)
	return names
}

// checkTiling wants each shard once. They are sorted.
func checkTiling(shards []*Result) error {
	var gaps []string
	var last, total = uint64(0), shards[0].Shards
	gapUpTo := func(end uint64) {
		if end == last+1 {
			gaps = append(gaps, fmt.Sprintf("%d/%d", end, total))
		} else if end > last {
			gaps = append(gaps, fmt.Sprintf("%d/%d to %d/%[2]d", last+1, total, end))
		}
	}
	for i, s := range shards {
		if s.Shard == last {
			return errorf("shard %d/%d is repeated, in %s and in %s", s.Shard, total, shards[i-1].name(), s.name())
		}
		gapUpTo(s.Shard - 1)
		last = s.Shard
	}
	gapUpTo(total)
	switch missing := total - uint64(len(shards)); missing {
	case 0:
		return nil
	case 1:
		return errorf("shard %s is missing", gaps[0])
	default:
		return errorf("%d shards are missing: %s", missing, strings.Join(gaps, ", "))
	}
}
