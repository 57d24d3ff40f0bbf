package wide

import "math"

// largeShape is where quadrature takes over from series and continued fractions:
// the integrands are by then close enough to a Gaussian for one fixed rule.
const largeShape = 100

// GammaInc returns the regularized lower incomplete gamma function P(a, x).
func GammaInc(a, x Float) Float { return gammaSide(a, x, false) }

// GammaIncUpper returns Q(a, x) = 1 - P(a, x).
func GammaIncUpper(a, x Float) Float { return gammaSide(a, x, true) }

// LogGammaInc returns log P(a, x).
func LogGammaInc(a, x Float) Float { return gammaTail(a, x).logSide(false) }

// LogGammaIncUpper returns log Q(a, x).
func LogGammaIncUpper(a, x Float) Float { return gammaTail(a, x).logSide(true) }

func gammaSide(a, x Float, upper bool) Float {
	if x.isRough() {
		return acrossNoise(func(x Float) Float { return gammaSide(a, x, upper) }, x, 0, math.Inf(1))
	}
	return gammaTail(a, x).side(upper)
}

func gammaTail(a, x Float) tail {
	var t tail
	switch {
	case !(a.hi >= 0 && x.hi >= 0) || a.IsInf() && x.IsInf():
		return undefinedTail()
	case x.hi == 0 || a.IsInf():
		return tail{}
	case a.hi == 0 || x.IsInf():
		return tail{upper: true}
	case a.Float64() < 1 && x.Float64() < 1.5:
		t.log = a.Mul(Log(x)).Sub(Lgamma(a.Add(one)))
		t.factor = smallShapeSeries(a, x.Float64(), 0)
		return t
	}
	t.upper = x.Cmp(a) > 0
	t.log = gammaPower(a, x, x.Sub(a))
	t.factor = gammaFactor(a, x, t.upper).Blur(a.RelativeNoise() + x.RelativeNoise())
	return t
}

// gammaPower returns the logarithm of x^a·e^-x/Γ(a), given the excess x-a.
func gammaPower(a, x, excess Float) Float {
	if a.Float64() < stirlingStart {
		return a.Mul(Log(x)).Sub(x).Sub(Lgamma(a))
	}
	// Stirling's series cancels the terms of size a·log a on paper.
	var logRatio Float
	if d := excess.Div(a); d.Float64() > -0.5 {
		logRatio = Log1p(d)
	} else {
		logRatio = Log(x.Div(a))
	}
	return a.Mul(logRatio).Sub(excess).Add(Log(a).Ldexp(-1)).Sub(constant(logSqrt2Pi)).Sub(stirlingRest(a))
}

// gammaFactor returns the tail on x's side of a, divided by the power.
func gammaFactor(a, x Float, upper bool) Float {
	gap := x.Sub(a).Abs().Exact()
	af, xf, gapf := a.Float64(), x.Float64(), gap.Float64()
	switch {
	case af > largeShape || isSteep(gap, x):
		direction := -1.0
		if upper {
			direction = 1
		}
		// The substitution is t = x·e^±s.
		return decayIntegral(gap, x, func(s float64) float64 { return xf * expm1mx(direction*s) })
	case upper: // Legendre's fraction, the even part of DLMF 8.9.2
		level := func(m float64) (float64, float64) { return m * (af - m), gapf + 2*m + 1 }
		return estimate(1/continuedFraction(gapf+1, level), seriesError)
	}
	sum, term := 1.0, 1.0 // DLMF 8.7.1
	for k := 1.0; k < seriesBudget && term > eps/8*sum; k++ {
		term *= xf / (af + k)
		sum += term
	}
	return estimate(sum/af, seriesError)
}

// smallShapeSeries returns 1 + a·Σ c(k)/(a+k) over k >= 1, where c(k) = Π (j·x - z)/j over
// j <= k. That is the power series of the incomplete beta function if z = b·x, and of
// the incomplete gamma function at z if x = 0. For a small a the lower tail is near 1, and
// keeping the 1 apart lets the upper tail keep its digits.
func smallShapeSeries(a Float, z, x float64) Float {
	af := a.Float64()
	sum, size, c := 0.0, z, 1.0
	for k := 1.0; k < seriesBudget && math.Abs(c) > eps/8*size; k++ {
		c *= x - z/k
		sum += c / (af + k)
		size += math.Abs(c) / (af + k)
	}
	return one.Add(a.Mul(From(sum).withNoise(From(8*eps*size + underflowError))))
}

// BetaInc returns the regularized incomplete beta function I(x; a, b).
func BetaInc(a, b, x Float) Float {
	if x.isRough() || x.noise > 0 && one.Sub(x).isRough() {
		return acrossNoise(func(x Float) Float { return BetaInc(a, b, x) }, x, 0, 1)
	}
	return betaTail(a, b, x).side(false)
}

// LogBetaInc returns log I(x; a, b).
func LogBetaInc(a, b, x Float) Float { return betaTail(a, b, x).logSide(false) }

func betaTail(a, b, x Float) tail {
	y := one.Sub(x)
	massAtZero, massAtOne := a.hi == 0 || b.IsInf(), b.hi == 0 || a.IsInf()
	switch {
	case !(a.hi >= 0 && b.hi >= 0 && x.hi >= 0 && y.hi >= 0) || massAtZero && massAtOne:
		return undefinedTail()
	case x.hi == 0:
		return tail{}
	case y.hi == 0 || massAtZero:
		return tail{upper: true}
	case massAtOne:
		return tail{}
	case x.Mul(b.Add(one)).Cmp(y.Mul(a.Add(one))) > 0:
		return tail{lowerBeta(b, a, y, x), true}
	}
	return tail{lowerBeta(a, b, x, y), false}
}

// lowerBeta returns I(x; a, b) for x <= (a+1)/(a+b+2), given y = 1-x.
func lowerBeta(a, b, x, y Float) logScaled {
	if a.Float64() < 1 {
		log := a.Mul(Log(x)).Sub(Lgamma(a.Add(one))).Add(logRising(b, a))
		return logScaled{log, smallShapeSeries(a, b.Mul(x).Float64(), x.Float64())}
	}
	gap := a.Mul(y).Sub(b.Mul(x)) // a+b times the distance below the mean
	noise := a.RelativeNoise() + b.RelativeNoise() + x.RelativeNoise() + y.RelativeNoise()
	return logScaled{betaPower(a, b, x, y, gap), betaFactor(a, b, x, y, gap.Exact()).Blur(noise)}
}

// betaPower returns the logarithm of x^a·y^b/B(a, b).
func betaPower(a, b, x, y, gap Float) Float {
	if min(a.Float64(), b.Float64()) < stirlingStart {
		return a.Mul(logOfShare(x, y)).Add(b.Mul(logOfShare(y, x))).Sub(logBeta(a, b))
	}
	// As a ratio of gamma powers, each near its peak, it has no large terms to cancel.
	n := a.Add(b)
	return gammaPower(a, n.Mul(x), gap.Neg()).Add(gammaPower(b, n.Mul(y), gap)).Sub(gammaPower(n, n, Float{}))
}

// logOfShare returns log x, given y = 1-x, from the smaller of the two: it has more digits.
func logOfShare(x, y Float) Float {
	if x.Cmp(y) > 0 {
		return Log1p(y.Neg())
	}
	return Log(x)
}

// betaFactor returns I(x; a, b) divided by the power.
func betaFactor(a, b, x, y, gap Float) Float {
	n := a.Add(b)
	af, xf, yf := a.Float64(), x.Float64(), y.Float64()
	if curvature := n.Mul(x).Mul(y); min(af, b.Float64()) > largeShape || isSteep(gap, curvature) {
		// The substitution shifts the logit by s. The bend, n·(log(1 + x·(e^-s - 1)) + x·s),
		// is the same for (y, -s), and cancels least with the smaller share.
		share, direction, halfN := xf, -1.0, n.Ldexp(-1).Float64()
		if yf < xf {
			share, direction = yf, 1
		}
		return decayIntegral(gap, curvature, func(s float64) float64 {
			s *= direction
			return halfN * (share*expm1mx(s) - expm1mx(math.Log1p(share*math.Expm1(s)))) * 2
		})
	}
	// The fraction of DiDonato and Morris (1992), which takes the gap as given.
	gap1, bx := gap.Add(one).Float64(), b.Mul(x).Float64()
	fraction := continuedFraction(af/(af+1)*gap1, func(m float64) (float64, float64) {
		width := af + 2*m - 1
		shared := m * ((bx - m*xf) / width)
		return (af + m - 1) / width * ((af+m-1)*xf + bx) * shared, m + shared + (af+m)/(width+2)*(gap1+m*(1+yf))
	})
	return one.Div(estimate(fraction, seriesError))
}
