package enclosure

import (
	"github.com/variate/variate/internal/interval"
)

func risingSpecial(f func(float64) float64) func(interval.Interval) interval.Interval {
	return func(x interval.Interval) interval.Interval { return x.Rising(f, interval.Special) }
}

// rounded encloses a constant that was worked out in float64.
func rounded(c float64) interval.Interval { return interval.Point(c).Widen(interval.Elementary) }

// looseLog allows for the error of a special function's logarithm.
func looseLog(lo, hi float64) interval.Interval {
	return interval.Of(lo, hi).Widen(interval.Special).Pad(interval.Special)
}
