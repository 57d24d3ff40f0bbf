package kernel

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The generator's allocator takes registers 16 to 31 when it runs short. That
// would go unseen on a CPU with AVX-512, and crash on one without.
func TestAVX2KernelsKeepToSixteenRegisters(t *testing.T) {
	files, _ := filepath.Glob("../*/*_amd64.s")
	beyond := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`)
	kernels := 0
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for function := range strings.SplitSeq(string(text), "\nTEXT ") {
			if name, _, _ := strings.Cut(function, "(SB)"); strings.HasSuffix(name, "AVX2") {
				kernels++
				if register := beyond.FindString(function); register != "" {
					t.Errorf("%s uses %s", name, register)
				}
			}
		}
	}
	if kernels == 0 {
		t.Error("found no kernel")
	}
}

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
