package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

// saved returns x after a trip through text.
func saved(format string, x float64) float64 {
	y, _ := strconv.ParseFloat(fmt.Sprintf(format, x), 64)
	return y
}

func TestRoundingIsRecognizedAndAllowedFor(t *testing.T) {
	gauss := must(sampler.PDF(normal))
	ways := []struct {
		want string
		save func(float64) float64
	}{
		{"float64", func(x float64) float64 { return x }},
		{"whole numbers", math.Round},
		{"1 decimal", func(x float64) float64 { return saved("%.18e", math.Round(10*x)/10) }},
		{"2 decimals", func(x float64) float64 { return float64(float32(saved("%.2f", x))) }},
		{"6 decimals", func(x float64) float64 { return saved("%f", x) }},
		{"1 significant digit", func(x float64) float64 { return saved("%.1g", x) }},
		{"6 significant digits", func(x float64) float64 { return saved("%.6g", x) }},
		{"15 significant digits", func(x float64) float64 { return saved("%.15g", x) }},
		{"float32", func(x float64) float64 { return float64(float32(x)) }},
		{"float32", func(x float64) float64 { return reread(x, 'e', -1, 32) }},
	}
	for _, d := range []*sampler.Distribution{
		gauss, must(sampler.PDF("1/(1+x^2)")), must(sampler.PDF("(x*(1-x))^-0.8", sampler.On(0, 1))), must(sampler.CDF(halfAtom)),
	} {
		for _, way := range ways {
			draws := streamed(d, 5000)
			for i, x := range draws {
				draws[i] = way.save(x)
			}
			if got := roundingFor(d, draws).String(); d == gauss && got != way.want {
				t.Errorf("draws rounded to %s seem rounded to %s", way.want, got)
			}
			if report := checkFile(d, draws); !report.Passed() {
				t.Errorf("draws like %g, rounded to %s, fail: %q", draws[1], way.want, report.Findings)
			}
		}
	}
}

func TestLargeNumbersMayBeRoundedToo(t *testing.T) {
	wide, counts := must(sampler.PDF("normpdf(x, 0, 3000)")), must(sampler.PMF("1e9^k/k!", sampler.On(0, math.Inf(1))))
	for _, c := range []struct {
		want string
		d    *sampler.Distribution
		save func(float64) float64
	}{
		{"multiples of 100", wide, func(x float64) float64 { return 100 * math.Round(x/100) }},
		{"2 significant digits", wide, func(x float64) float64 { return saved("%.2g", x) }},
		{"6 significant digits", must(sampler.PDF("1", sampler.On(1e200, 9e200))), func(x float64) float64 { return saved("%.6g", x) }},
		{"6 significant digits", counts, func(x float64) float64 { return saved("%.6g", x) }},
		{"float64", counts, func(x float64) float64 { return x }},
	} {
		draws := streamed(c.d, 20_000)
		for i, x := range draws {
			draws[i] = c.save(x)
		}
		if got, report := roundingFor(c.d, draws).String(), checkFile(c.d, draws); got != c.want || !report.Passed() {
			t.Errorf("draws rounded to %s seem rounded to %s; the findings are %q", c.want, got, report.Findings)
		}
	}
}

func TestRoundingThatHidesTheShapeIsPointedOut(t *testing.T) {
	coins := drawn(1000, func(r *rand.Rand) float64 { return float64(r.IntN(2)) })
	if notes := checkFile(must(sampler.PDF("1", sampler.On(0, 1))), coins).Notes; !strings.Contains(notes[0], "50% of the mass rounds to one value") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAtomsOnATieMayRoundEitherWay(t *testing.T) {
	d := must(sampler.Table([]float64{0.125, 0.375, 1.0 / 3, 0.12}, []float64{1, 2, 3, 4}))
	for _, round := range []func(float64) float64{math.Round, math.RoundToEven} {
		draws := streamed(d, 5000)
		for i, x := range draws {
			draws[i] = round(100*x) / 100
		}
		if report := checkFile(d, draws); !report.Passed() || len(report.Notes) != 1 {
			t.Errorf("findings %q, notes %q", report.Findings, report.Notes)
		}
	}
}

func TestCellsHoldWhatRoundsToThem(t *testing.T) {
	source := rand.New(rand.NewPCG(5, 6))
	for _, r := range []Rounding{{}, {unit: toFloat32}, {toDecimals, 0, 17}, {toDecimals, 3, 5}, {toDigits, 9, 1}, {toDigits, 6, 4}, {toDecimals, -2, 2}} {
		for range 2000 {
			x := source.NormFloat64() * math.Pow10(source.IntN(9)-4)
			low, high := r.Cell(x)
			nextLow, _ := r.Cell(high + max((high-low)/100, math.Nextafter(high, math.Inf(1))-high))
			if !(low < x && x <= high) || !near(nextLow, high, 1e-12) {
				t.Fatalf("%s: the cell of %g is from %g to %g, and the next starts at %g", r, x, low, high, nextLow)
			}
		}
	}
}
