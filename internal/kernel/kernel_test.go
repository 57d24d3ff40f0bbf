package kernel

import "testing"

func TestCapOnlyLowers(t *testing.T) {
	for _, c := range []struct {
		best Level
		name string
		want Level
	}{
		{AVX512, "", AVX512},
		{AVX512, "avx512", AVX512},
		{AVX512, "avx2", AVX2},
		{AVX512, "generic", Generic},
		{AVX2, "avx512", AVX2},
		{Generic, "avx2", Generic},
		{AVX2, "neon", AVX2},
	} {
		if got := capped(c.best, c.name); got != c.want {
			t.Errorf("capped(%v, %q) = %v, want %v", c.best, c.name, got, c.want)
		}
	}
}
