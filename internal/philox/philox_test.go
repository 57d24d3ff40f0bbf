package philox

import (
	"slices"
	"testing"

	"github.com/variate/variate/internal/kernel"
)

// The known answers of the authors' Random123 library.
func TestPublishedAnswers(t *testing.T) {
	for _, c := range []struct {
		sequence         Sequence
		block, even, odd uint64
	}{
		{Sequence{}, 0, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c},
		{Sequence{1<<64 - 1, 1<<32 - 1, 1<<32 - 1}, 1<<64 - 1, 0x41c83b0e_408f276d, 0x6d5451fd_a20bc7c6},
		{Sequence{0x299f31d0_a4093822, 0x13198a2e, 0x03707344}, 0x85a308d3_243f6a88, 0x94fdcceb_d16cfe09, 0x24126ea1_5001e420},
	} {
		if even, odd := c.sequence.block(c.block); even != c.even || odd != c.odd {
			t.Errorf("%x: got %x %x, want %x %x", c.sequence, even, odd, c.even, c.odd)
		}
	}
}

func TestDocumentedUniforms(t *testing.T) {
	for i, want := range []float64{0.4685865183391049, 0.34086154938517876, 0.32706338120338474} {
		if got := Uniform(Sequence{Seed: 42}.Word(uint64(i))); got != want {
			t.Errorf("uniform %d is %v, want %v", i, got, want)
		}
	}
}

func TestExtremeWords(t *testing.T) {
	for _, c := range []struct {
		word  uint64
		u, p  float64
		upper bool
	}{
		{0, 0x1p-65, 0x1p-65, false},
		{1<<63 - 1, 0.5, 0.5, false},
		{1 << 63, 0.5, 0.5, true},
		{1<<64 - 2, 1 - 0x1p-53, 0x3p-65, true},
		{1<<64 - 1, 1 - 0x1p-53, 0x1p-65, true},
	} {
		if p, upper := Tail(c.word); p != c.p || upper != c.upper || Uniform(c.word) != c.u {
			t.Errorf("word %#x: u = %v, p = %v, upper = %v", c.word, Uniform(c.word), p, upper)
		}
	}
}

func TestFillAtEveryLengthAndAlignment(t *testing.T) {
	sequence := Sequence{Seed: 0x1234567890ABCDEF, Attempt: 0xFEDCBA98, Stream: 3}
	const longest, untouched = 300, 99
	for _, first := range []uint64{0, 1, 1<<32 - 70, 1<<33 - 128, 1<<33 - 101, 1e15 + 1, 1<<64 - 77} {
		want := make([]uint64, longest)
		for i := range want {
			want[i] = sequence.Word(first + uint64(i))
		}
		kernel.Each(func(level kernel.Level) {
			for n := range longest {
				for offset := 1; offset <= 8; offset++ {
					words := slices.Repeat([]uint64{untouched}, offset+n+1)
					sequence.Fill(words[offset:][:n], first)
					if !slices.Equal(words[offset:][:n], want[:n]) || words[offset-1] != untouched || words[offset+n] != untouched {
						t.Fatalf("%v: %d words from %d are wrong", level, n, first)
					}
				}
			}
		})
	}
}

func BenchmarkFill(b *testing.B) {
	words := make([]uint64, 3072)
	kernel.Each(func(level kernel.Level) {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				Sequence{Seed: 1}.Fill(words, 0)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(words)), "ns/word")
		})
	})
}
