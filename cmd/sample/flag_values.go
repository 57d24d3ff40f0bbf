package main

import (
	"errors"

	"github.com/variate/variate/internal/counts"
)

// A count is the value of a flag such as -n or --seed.
type count struct {
	value uint64
	given bool
}

func (c *count) String() string { return "" }
func (c *count) Type() string   { return "N" }

func (c *count) Set(text string) (err error) {
	c.value, err = counts.Parse(text)
	c.given = true
	return err
}

// A threadCount is the value of --threads. Zero, which stands for all cores, is only its default.
type threadCount int

func (t *threadCount) String() string { return "" }
func (t *threadCount) Type() string   { return "T" }

func (t *threadCount) Set(text string) error {
	const most = 1 << 16 // more than any machine has, and safe to convert
	n, err := counts.Parse(text)
	if *t = threadCount(min(n, most)); err == nil && n == 0 {
		return errors.New("at least one thread is needed")
	}
	return err
}

// A shard is the value of --shard.
type shard struct{ counts.Shard }

func (s *shard) Type() string { return "K/N" }

func (s *shard) Set(text string) (err error) {
	s.Shard, err = counts.ParseShard(text)
	return err
}
