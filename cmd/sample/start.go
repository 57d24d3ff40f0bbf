package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/rng"
)

// A start is where a command's draws begin: in which stream, and how far into it.
type start struct{ seed, skip count }

func (s *start) addStartFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&s.seed, "seed", "any whole number `S` below 2^64 (default: picked, and noted)")
	cmd.Flags().Var(&s.skip, "skip", "start at draw `I`, counted from 0")
}

// checkRoom returns an error if the stream has fewer than n draws left.
func (s *start) checkRoom(n uint64) error {
	if n > 0 && n-1 > math.MaxUint64-s.skip.value {
		return usageError("--skip and -n reach past the end of the stream, which has 2^64 draws")
	}
	return nil
}

// pickSeed picks a seed if none was given, and notes it.
func (a *app) pickSeed(s *start) {
	if !s.seed.given {
		// Short enough to copy, and yet ten thousand runs are unlikely to have two the same.
		s.seed.value = rand.Uint64N(1e12)
		a.note(fmt.Sprintf("--seed %d repeats these draws", s.seed.value))
	}
}

// drawRows returns n draws, of which the first lies so far past the start.
func (a *app) drawRows(built *describe.Built, s *start, first, n uint64) output.Rows {
	a.pickSeed(s)
	first += s.skip.value
	if note := rng.PeriodNote(built.Generator, s.seed.value, (float64(first)+float64(n))*built.WordsPerDraw()); note != "" {
		a.note(note)
	}
	return built.Draws(s.seed.value, first, n)
}
