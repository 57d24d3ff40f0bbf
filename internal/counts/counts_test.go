package counts

import (
	"math"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]uint64{
		"0": 0, " 12 ": 12, "010": 10, "+5": 5, "1_000_000": 1e6, "1e6": 1e6, "2.5E+6": 2.5e6, "10.0": 10, "0xFF": 255, "0x1e3": 0x1e3,
		"18446744073709551615": math.MaxUint64, "1.8446744073709551615e19": math.MaxUint64, "9007199254740993e0": 1<<53 + 1,
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"": "whole number", "ten": "whole number", "1,000": "1_000_000", "1.5": "whole number", "1e-1": "whole number", "1/2": "whole number",
		"nan": "whole number", "1__0": "whole number", "1e999999999": "whole number",
		"-1": "negative", "18446744073709551616": "too large", "1e20": "too large", "10.000": "ambiguous",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q): got %v, want an error that says %q", text, err, want)
		}
	}
}

func TestParseShard(t *testing.T) {
	if got, err := ParseShard("2/8"); got != (Shard{2, 8}) || err != nil || got.String() != "2/8" {
		t.Errorf("got %v, %v", got, err)
	}
	for _, text := range []string{"", "2", "0/3", "4/3", "1/0", "-1/3", "1/2/3", "a/b"} {
		if _, err := ParseShard(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestSlicesTileTheWhole(t *testing.T) {
	for _, total := range []uint64{0, 2, 300_007, math.MaxUint64} {
		const n = 7
		var next uint64
		for k := uint64(1); k <= n; k++ {
			first, count := Shard{k, n}.Slice(total)
			if first != next || count-total/n > 1 {
				t.Errorf("shard %d/%d of %d: %d rows from %d", k, n, total, count, first)
			}
			next += count
		}
		if _, whole := (Shard{}).Slice(total); next != total || whole != total {
			t.Errorf("the shards of %d have %d rows, and the zero shard %d", total, next, whole)
		}
	}
}
