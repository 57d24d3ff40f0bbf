package sampler_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

var infinity = math.Inf(1)

// built returns a function that fails the test unless the distribution was built.
func built(t *testing.T) func(*sampler.Distribution, error) *sampler.Distribution {
	return func(d *sampler.Distribution, err error) *sampler.Distribution {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
}

func within(got, want, relative float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)
}

// awkward has one density of each kind that the promise is hard to keep for.
var awkward = []struct{ formula, domain string }{
	{"exp(-x^2/2)", "-inf,inf"},
	{"1/(1+x^2)", "-inf,inf"},
	{"x^-0.8*(1-x)^-0.5", "0,1"},
	{"x^2*(1-x)^3", "0,1"},
	{"abs(cos(x))", "-4,7"},
	{"x < 2 ? 1/8 : x > 6 ? 3/4 : 0", "0,7"},
	{"sin(9*x)^2*exp(-x)", "0,inf"},
	{"1 + 50*exp(-((x-0.637)/1e-4)^2)", "0,1"},
}

func TestQuantilesNeverFall(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, c := range awkward {
		d := built(t)(sampler.PDF(c.formula, sampler.Domain(c.domain)))
		for i := range 1500 {
			// The borders of the table's cells, and places in between.
			p := math.Ldexp(float64(16+r.IntN(16))+float64(i%2)*r.Float64(), -5-r.IntN(1+i%60))
			before := math.Nextafter(p, 0)
			if d.Quantile(before) > d.Quantile(p) || d.UpperQuantile(before) < d.UpperQuantile(p) {
				t.Fatalf("%s: the quantile falls at %v", c.formula, p)
			}
		}
	}
}

func TestTheCDFUndoesTheQuantile(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, c := range awkward {
		d := built(t)(sampler.PDF(c.formula, sampler.Domain(c.domain)))
		for range 300 {
			p := math.Exp2(-1 - 40*r.Float64()*r.Float64())
			x, y := d.Quantile(p), d.UpperQuantile(p)
			const ulps = 0x1p-50
			if d.CDF(x-math.Abs(x)*ulps) > p*(1+1e-11) || d.CDF(x+math.Abs(x)*ulps) < p*(1-1e-11) ||
				d.Survival(y+math.Abs(y)*ulps) > p*(1+1e-11) || d.Survival(y-math.Abs(y)*ulps) < p*(1-1e-11) {
				t.Fatalf("%s: at %v the quantiles %v and %v have the tails %v and %v", c.formula, p, x, y, d.CDF(x), d.Survival(y))
			}
		}
	}
}

func TestShiftingAndScaling(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for _, shape := range []string{"exp(-z^2/2)", "1/(1+z^4)", "z > 0 ? z^-0.5*exp(-z) : 0", "max(0, 1-abs(z))"} {
		standard := built(t)(sampler.PDF(shape))
		for range 12 {
			scale, factor := math.Exp(r.NormFloat64()*30), math.Exp(r.NormFloat64()*100)
			shift := scale * r.NormFloat64() * math.Exp(r.Float64()*12)
			d := built(t)(sampler.PDF("let z = (x-m)/s; c*("+shape+")",
				sampler.Param("m", shift), sampler.Param("s", scale), sampler.Param("c", factor)))
			for _, p := range []float64{1e-9, 0.01, 0.4, 0.93} {
				want := shift + scale*standard.Quantile(p)
				if got := d.Quantile(p); math.Abs(got-want) > 1e-11*math.Abs(want-shift)+1e-15*math.Abs(shift) {
					t.Fatalf("%s shifted by %v and scaled by %v: the quantile at %v is %v, want %v", shape, shift, scale, p, got, want)
				}
			}
			x := d.Quantile(0.6)
			if got, want := d.Prob(x)*scale, standard.Prob((x-shift)/scale); !within(got, want, 1e-11) {
				t.Fatalf("%s times %v: the density is %v, want %v", shape, factor, got, want)
			}
		}
	}
}

func TestAPlantedNeedleIsFound(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	needles := []string{"normpdf(x, m, s)", "1/(2*s*cosh((x-m)/s)^2)", "exp(-abs(x-m)/s)/(2*s)", "max(0, 1-abs(x-m)/s)/s"}
	for i := range 200 {
		place := r.NormFloat64() * math.Exp(r.Float64()*12-4)
		width, weight := math.Abs(place)*math.Pow(10, -4-8*r.Float64()), math.Pow(10, -7*r.Float64())
		d := built(t)(sampler.PDF("1/(pi*(1+x^2)) + w*("+needles[i%len(needles)]+")",
			sampler.Param("m", place), sampler.Param("s", width), sampler.Param("w", weight)))
		beyond := place + 100*width
		if got, want := d.Survival(beyond), math.Atan2(1, beyond)/math.Pi/(1+weight); !within(got, want, 1e-11) {
			t.Fatalf("%s of weight %v and width %v at %v: the tail is %v, want %v", needles[i%len(needles)], weight, width, place, got, want)
		}
	}
}

func TestLongMixtures(t *testing.T) {
	normal := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
	cauchy := func(z float64) float64 { return math.Atan2(1, -z) / math.Pi }
	for _, c := range []struct {
		terms int
		term  string
		cdf   func(z float64) float64
	}{{1000, "normpdf(x, %v, %v)", normal}, {100, "%[2]v/(pi*((x - %[1]v)^2 + %[2]v^2))", cauchy}} {
		if testing.Short() {
			c.terms /= 10
		}
		r := rand.New(rand.NewPCG(13, 14))
		texts, places, widths := make([]string, c.terms), make([]float64, c.terms), make([]float64, c.terms)
		for i := range texts {
			places[i], widths[i] = 200*r.Float64(), math.Pow(10, 1-4*r.Float64())
			texts[i] = fmt.Sprintf(c.term, places[i], widths[i])
		}
		d := built(t)(sampler.PDF(strings.Join(texts, " + ")))
		for _, x := range append(places[:10:10], -30) {
			want := 0.0
			for i := range places {
				want += c.cdf((x-places[i])/widths[i]) / float64(c.terms)
			}
			if got := d.CDF(x); !within(got, want, 1e-11) {
				t.Errorf("%d of %s: CDF(%v) = %v, want %v", c.terms, c.term, x, got, want)
			}
		}
	}
}

func TestNoDrawFallsInAGap(t *testing.T) {
	d := built(t)(sampler.PDF("mod(x, 1) < 0.999 ? exp(-x/5) : 0", sampler.On(0, 30)))
	draws := make([]float64, 300_000)
	d.Stream(1).Fill(draws)
	for _, x := range draws {
		if x-math.Floor(x) > 0.999+1e-14 || x < 0 || x > 30 {
			t.Fatalf("drew %v", x)
		}
	}
}

func TestTailsFarBeyondAnyDraw(t *testing.T) {
	d := built(t)(sampler.PDF("exp(-x^2/2)"))
	// From mpmath.
	if got := d.Survival(30); !within(got, 4.906713927148187e-198, 1e-11) {
		t.Errorf("Survival(30) = %v", got)
	}
	if got := d.Quantile(1e-300); !within(got, -37.0470962993612, 1e-13) {
		t.Errorf("Quantile(1e-300) = %v", got)
	}
	if got := d.LogProb(1000); !within(got, -500000.9189385332, 1e-15) {
		t.Errorf("LogProb(1000) = %v", got)
	}
}

func TestTheDensityAtASinglePointIsItsLimit(t *testing.T) {
	d := built(t)(sampler.PDF("x/sinh(x)"))
	if got, want := d.Prob(0), 2/(math.Pi*math.Pi); !within(got, want, 1e-13) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPoleSlowerThanAnyPower(t *testing.T) {
	// F = log 2 / −log x, so a thousandth of the mass lies below the least float64.
	d := built(t)(sampler.PDF("1/(x*log(x)^2)", sampler.On(0, 0.5)))
	if got, want := d.CDF(1e-100), math.Ln2/(100*math.Ln10); !within(got, want, 1e-11) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACDFMayBeAnythingOutsideItsDomain(t *testing.T) {
	d := built(t)(sampler.CDF("exp(-1/x)", sampler.On(0, infinity)))
	if got := d.Median(); !within(got, 1/math.Ln2, 1e-13) {
		t.Errorf("the median is %v", got)
	}
}

func TestTheNaturalDomainOfADifferenceOfPowers(t *testing.T) {
	for _, formula := range []string{"1/sqrt(x - x^2)", "sqrt(x - x^1.5)", "max(0, x^3 - x^4)", "-min(log(x), 3)*(log(1 - x) < 5)"} {
		if support := built(t)(sampler.PDF(formula)).Support(); len(support) != 1 || support[0] != (sampler.Range{Low: 0, High: 1}) {
			t.Errorf("%s has the support %v", formula, support)
		}
	}
}

func TestExpandedPolynomialsAreSettledByIntervals(t *testing.T) {
	// exp(−(x − 50)⁶), whose mass is 2Γ(7/6).
	e := built(t)(sampler.PDF("exp(-(x^6 - 300*x^5 + 37500*x^4 - 2500000*x^3 + 93750000*x^2 - 1875000000*x + 15625000000))")).Explain()
	if !e.Proven || !within(e.Mass, 2*math.Gamma(7.0/6), 1e-12) {
		t.Errorf("the mass is %v, and proven is %v", e.Mass, e.Proven)
	}
}

func TestMoments(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		formula, domain      string
		mean, variance, mode float64
	}{
		{"x^1.5*exp(-x)", "0,inf", 2.5, 2.5, 1.5},
		{"(1+x^2/3)^-2", "-inf,inf", 0, 3, 0},
		{"(1+x^2/2)^-1.5", "-inf,inf", 0, infinity, 0},
		{"1/(1+(x-3)^2)", "-inf,inf", none, none, 3},
		{"x^-2", "1,inf", infinity, infinity, 1},
		{"1", "2,5", 3.5, 0.75, none},
		{"normpdf(x) + 1e-40*normpdf(x, 1e20, 1e10)", "-inf,inf", 0, 2, 0},
	} {
		d := built(t)(sampler.PDF(c.formula, sampler.Domain(c.domain)))
		for i, pair := range [][2]float64{{d.Mean(), c.mean}, {d.Variance(), c.variance}, {d.Mode(), c.mode}} {
			if !within(pair[0], pair[1], 1e-10) && !(math.IsNaN(pair[0]) && math.IsNaN(pair[1])) {
				t.Errorf("%s: the %s is %v, want %v", c.formula, []string{"mean", "variance", "mode"}[i], pair[0], pair[1])
			}
		}
	}
}

func TestStepsWithoutEndInAPowerTail(t *testing.T) {
	// ∫ {x}/x^9 from 1 on is 1/7 − ζ(8)/8, and ζ(8) = π⁸/9450.
	e := built(t)(sampler.PDF("(1 + mod(x, 1))/x^9", sampler.On(1, infinity)))
	mass := 1.0/8 + 1.0/7 - math.Pow(math.Pi, 8)/9450/8
	if got, want := e.Prob(1.5), math.Pow(1.5, -8)/mass; !within(got, want, 1e-12) {
		t.Errorf("the density at 1.5 is %v, want %v", got, want)
	}
}

func TestAClampedCDFWithPolesBetweenFloats(t *testing.T) {
	d := built(t)(sampler.CDF("asin(max(-1, min(1, (x + 4.446)/0.0712)))"))
	if got, want := d.Quantile(1.0/3), -4.446-0.0712/2; !within(got, want, 1e-13) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACDFThatJumpsOffTheIntegers(t *testing.T) {
	for _, c := range []struct {
		formula, domain string
		mean, variance  float64
	}{
		{"floor(10*x)/10", "0,1", 0.55, 0.0825}, // −0.1 just outside the domain, which is no atom
		{"1 - 0.5^floor(2*x)", "0,inf", 1, 0.5},
		{"(x + floor(x))/10", "0,5", 2.75, 101.0 / 48},
		{"1 - 2^-floor(log2(x))", "1,inf", infinity, infinity},
		{"1 - 3^-floor(log2(x))", "1,inf", 4, infinity},
		{"1 - 5^-floor(log2(x))", "1,inf", 8.0 / 3, 16 - 64.0/9},
	} {
		e := built(t)(sampler.CDF(c.formula, sampler.Domain(c.domain))).Explain()
		if !e.Normalized || !within(e.Mean, c.mean, 1e-12) || !within(e.Variance, c.variance, 1e-8) {
			t.Errorf("%s has the mass %v, the mean %v and the variance %v", c.formula, e.Mass, e.Mean, e.Variance)
		}
	}
}

func TestAGivenQuantileFunction(t *testing.T) {
	censored := built(t)(sampler.Quantile("max(0, u - 0.25) + (u > 0.5)"))
	if atoms, support := censored.Atoms(), censored.Support(); len(atoms) != 1 || atoms[0] != (sampler.Atom{Value: 0, Prob: 0.25}) ||
		len(support) != 2 || support[1] != (sampler.Range{Low: 1.25, High: 1.75}) || censored.Median() != 0.25 {
		t.Errorf("the atoms are %v, the support %v and the median %v", atoms, support, censored.Median())
	}
	if rounded := built(t)(sampler.Quantile("u <= 0.3 ? 0 : -log(10*(1 - u)/7)")); !within(rounded.Mean(), 0.7, 1e-12) {
		t.Errorf("with a drop of 1e-17, the mean is %v", rounded.Mean())
	}
	if far := built(t)(sampler.Quantile("-norminv(normcdf(-45)*(1 - u))")); !within(far.CDF(far.Median()), 0.5, 1e-11) {
		t.Errorf("beyond the range of float64, the median is %v", far.Median())
	}
	truncated := built(t)(sampler.Quantile("-log(1-u)", sampler.On(100, infinity)))
	if got := truncated.Median(); !within(got, 100+math.Ln2, 1e-14) || !within(truncated.Prob(101), 1/math.E, 1e-12) {
		t.Errorf("the median is %v, and the density at 101 is %v", got, truncated.Prob(101))
	}
}
