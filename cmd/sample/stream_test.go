package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// documentedUniform is the uniform of draw i, written from the documentation alone.
func documentedUniform(seed, i uint64) float64 {
	a, b, c, d := uint32(i>>1), uint32(i>>33), uint32(0), uint32(0)
	k0, k1 := uint32(seed), uint32(seed>>32)
	for range 10 {
		p, q := uint64(a)*0xD2511F53, uint64(c)*0xCD9E8D57
		a, b, c, d = uint32(q>>32)^b^k0, uint32(q), uint32(p>>32)^d^k1, uint32(p)
		k0, k1 = k0+0x9E3779B9, k1+0xBB67AE85
	}
	if i%2 == 1 {
		a, b = c, d
	}
	return (float64(uint64(a)|uint64(b)<<32) + 0.5) / (1 << 64)
}

// checkStream checks that draw i is the quantile of the i-th uniform, whatever the threads, shards,
// kernel or format.
func (c referenceCase) checkStream(t *testing.T) {
	const seed = 0x1234567890ABCDEF
	draw := func(more ...string) []string { return append(c.flags("--seed", fmt.Sprint(uint64(seed))), more...) }
	for _, skip := range []uint64{0, 1<<33 - 50, 1e15 + 1} {
		uniforms := make([]string, 101)
		for i := range uniforms {
			uniforms[i] = fmt.Sprint(documentedUniform(seed, skip+uint64(i)))
		}
		got := parseAll(t, outputOf(t, draw("-n", "101", "--skip", fmt.Sprint(skip))...))
		want := parseAll(t, outputOf(t, append([]string{"quantile"}, c.flags("--at", strings.Join(uniforms, ","))...)...))
		if len(got) != 101 || !slices.EqualFunc(got, want, func(g, w float64) bool { return isClose(g, w, 1e-7, 1e-9) }) {
			t.Errorf("the draws from %d on are not the quantiles of the documented uniforms", skip)
		}
	}

	raw := func(more ...string) []string { return append(draw("-n", "300007", "--format", "f64"), more...) }
	whole := outputOf(t, raw()...)
	if !slices.Equal(parseAll(t, outputOf(t, raw("--format", "text")...)), floats([]byte(whole))) {
		t.Error("text and f64 output differ")
	}
	for _, threads := range []string{"1", "7"} {
		if outputOf(t, raw("--threads", threads)...) != whole {
			t.Errorf("--threads %s changes the draws", threads)
		}
	}
	if outputOf(t, raw("--shard", "1/3")...)+outputOf(t, raw("--shard", "2/3")...)+outputOf(t, raw("--shard", "3/3")...) != whole {
		t.Error("the shards do not add up to the whole")
	}
	if runtime.GOARCH != "amd64" { // which alone has more than one kernel
		return
	}
	for _, kernel := range []string{"generic", "avx2"} {
		child := exec.Command("sample", raw()...) // TestMain has put it on the path
		child.Env = append(os.Environ(), "VARIATE_KERNEL="+kernel)
		if got, err := child.Output(); err != nil || string(got) != whole {
			t.Errorf("the %s kernel changes the draws; error %v", kernel, err)
		}
	}
}
