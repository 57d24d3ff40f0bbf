package discrete

import (
	"math"
	"testing"
)

// The sum of sin²(ak) from 1 to n is n/2 + 1/4 − sin((2n+1)a)/(4 sin a).
func TestWavesHaveTheirClosedSums(t *testing.T) {
	const last = 1e9
	for formula, a := range map[string]float64{"sin(k)^2": 1, "(1 - cos(k/2))/2": 0.25, "1 - cos(3*k)*cos(3*k)": 3} {
		sum := func(n float64) float64 { return n/2 + 0.25 - math.Sin((2*n+1)*a)/(4*math.Sin(a)) }
		l := built(t, formula, between(1, last))
		for k := 10.0; k < last/2; k = math.Floor(k * 1.7) {
			if got, want := l.Tail(k, false), sum(k)/sum(last); !near(got, want, 1e-14) {
				t.Errorf("%s: F(%v) = %v, want %v", formula, k, got, want)
			}
			if step := sum(k) - sum(k-1); step > 1e-3 && l.Quantile((sum(k)-step/2)/sum(last), false) != k {
				t.Errorf("%s: the middle of the step at %v has another quantile", formula, k)
			}
		}
	}
}

func TestWavesAgreeWithPlainSums(t *testing.T) {
	const last = 200_000
	for formula, weight := range map[string]func(k float64) float64{
		"(2 + sin(k)*cos(2.5*k + 1))/sqrt(k)": func(k float64) float64 { return (2 + math.Sin(k)*math.Cos(2.5*k+1)) / math.Sqrt(k) },
		"k < 77777 ? 1 + sin(k) : 3":          func(k float64) float64 { return map[bool]float64{true: 1 + math.Sin(k), false: 3}[k < 77777] },
		"mod(k, 2)*cos(k)^2":                  func(k float64) float64 { return math.Mod(k, 2) * math.Pow(math.Cos(k), 2) },
	} {
		l, sum := built(t, formula, between(1, last)), 0.0
		for k := 1; k <= last; k++ {
			sum += weight(float64(k))
			if k%997 == 0 && !near(l.Tail(float64(k), false)*l.Summary().Mass, sum, 1e-12) {
				t.Fatalf("%s: F(%d) = %v, want %v", formula, k, l.Tail(float64(k), false), sum/l.Summary().Mass)
			}
		}
	}
}
