package continuous

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
)

// A subject is what the user gave.
type subject string

const (
	aDensity  subject = "the density"
	aCDF      subject = "the CDF"
	aQuantile subject = "the quantile function"
)

// wording puts a fault into words, and looks for the mend.
type wording struct {
	law.Statement
	subject subject
	density *formula // nil if no other domain is to be tried
}

// refusal returns err as a *law.Refusal if it is a fault, and otherwise as it is.
func (w wording) refusal(ctx context.Context, err error) error {
	var fault *survey.Fault
	if !errors.As(err, &fault) {
		return err
	}
	fault = w.plainer(fault)
	at := fault.At + 0
	place := fmt.Sprintf("%s = %.7g", w.Variable, at)
	refuse := func(reason law.Reason, problem, mend string) error {
		return &law.Refusal{Reason: reason, At: at, Problem: string(w.subject) + " " + problem, Mend: mend}
	}
	switch fault.Reason {
	case law.Negative:
		switch w.subject {
		case aQuantile:
			return refuse(law.Decreasing, "decreases at "+place,
				fmt.Sprintf("it must never fall: if it always does, write 1 - %s for %[1]s", w.Variable))
		case aCDF:
			return refuse(law.Decreasing, "decreases at "+place,
				w.mend(ctx, "it must never fall: check its signs, or whether it is a density"))
		}
		return refuse(law.Negative, "is negative at "+place,
			w.mend(ctx, "give a --domain A,B on which it is not, or write max(0, ...) if it is meant to be cut off there"))
	case law.Undefined:
		if w.subject == aQuantile {
			return refuse(law.Undefined, "is undefined at "+place, "it must have a value all the way from 0 to 1")
		}
		return refuse(law.Undefined, "is undefined at "+place, w.mend(ctx, "give a --domain on which it is defined"))
	case law.InfiniteMass:
		if !math.IsInf(at, 0) && w.subject == aDensity {
			w.density = nil // how close to go to a pole is the user's choice
		}
		return refuse(law.InfiniteMass, w.divergence(at, place), w.mend(ctx, "give a --domain that leaves that out"))
	case law.NoMass:
		return w.noMass()
	case tooHeavy:
		return refuse(law.OverLimit, "has a tail too heavy for float64: over 1e-10 of the draws would overflow toward "+numberText(at),
			"give a finite --domain, or draw the logarithm")
	case survey.TooNarrow:
		return refuse(law.OverLimit, "has a feature near "+place+" that is too narrow for float64 to resolve",
			"shift the variable so that it lies near 0")
	case drowned:
		return refuse(law.OverLimit, "loses too many digits to rounding near "+place,
			"rewrite it so that its terms do not cancel, or give a --domain that leaves that out")
	}
	return refuse(law.OverLimit, "has too much detail to resolve within the work limit, near "+place,
		"give a smaller --domain, or average out its fastest oscillation")
}

func (w wording) divergence(at float64, place string) string {
	switch {
	case w.subject == aCDF && math.IsInf(at, 0):
		return "is unbounded: it reaches no limit toward " + numberText(at) + ", so the mass is infinite"
	case w.subject == aCDF:
		return "is unbounded at " + place + ", so the mass is infinite"
	case math.IsInf(at, 0):
		return "has infinite mass: its tail toward " + numberText(at) + " does not fall fast enough"
	}
	return "has infinite mass: it is not integrable at " + place
}

func (w wording) noMass() error {
	switch {
	case w.Domain.Low == w.Domain.High:
		return law.Refuse(law.NoMass, w.Domain.Low, "the domain is a single point, which holds no mass").Advise("give two different ends")
	case w.subject == aCDF:
		return law.Refuse(law.NoMass, nan, "the CDF does not rise on its domain, so there is no mass").Advise("check the domain and the conditions")
	case w.Natural:
		return law.Refuse(law.NoMass, nan, "the density is zero or undefined everywhere, so there is no mass").Advise("check the parameters and the conditions")
	}
	return law.Refuse(law.NoMass, nan, "the density is zero everywhere on its domain, so there is no mass").Advise("check the domain and the conditions")
}

// mend suggests a domain on which the formula is a distribution, or else gives the general advice.
func (w wording) mend(ctx context.Context, general string) string {
	const longest, effort = 2000, survey.Allowance / 200 // steps: a mend must not hold up the refusal
	if w.density == nil || w.density.tape.Len() > longest {
		return general
	}
	zero := expr.Number(0)
	usable := expr.Apply(expr.Greater, w.density.graph, zero)
	if w.subject == aCDF {
		inRange := expr.Apply(expr.And, expr.Apply(expr.GreaterEq, w.Formula, zero), expr.Apply(expr.LessEq, w.Formula, expr.Number(1)))
		usable = expr.Apply(expr.And, inRange, usable)
	}
	f, err := w.density.with(expr.Apply(expr.If, usable, w.density.graph, zero))
	if err != nil {
		return general
	}
	f.natural = true
	// The whole line, its halves, and the first arch of a wave.
	const arch = 64
	for _, window := range []law.Range{{Low: -inf, High: inf}, {Low: 0, High: inf}, {Low: -inf, High: 0}, {Low: -2, High: arch}} {
		window = law.Range{Low: max(window.Low, w.Domain.Low), High: min(window.High, w.Domain.High)}
		if window.Low >= window.High {
			continue
		}
		m, err := measure(f, window, drawingDepth, survey.NewBudget(ctx, effort))
		if err != nil {
			continue
		}
		support := law.Without(window, append(m.Empty, m.Undefined...))
		if window.High == arch && len(support) > 1 && support[0].Low > window.Low {
			support = support[:1]
		}
		if len(support) == 1 && support[0] != w.Domain && support[0].High != arch {
			return fmt.Sprintf("try --domain %s,%s", numberText(support[0].Low), numberText(support[0].High))
		}
		break
	}
	return general
}

// numberText writes x as the command reads it.
func numberText(x float64) string {
	if name, ok := map[float64]string{math.Pi: "pi", math.Pi / 2: "pi/2", 2 * math.Pi: "2*pi", math.E: "e"}[math.Abs(x)]; ok && x < 0 {
		return "-" + name
	} else if ok {
		return name
	}
	return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x+0, 'g', -1, 64), "+"))
}

func rangesText(ranges []law.Range) string {
	const most = 4
	var texts []string
	for _, r := range ranges[:min(len(ranges), most)] {
		texts = append(texts, numberText(r.Low)+" to "+numberText(r.High))
	}
	if len(ranges) > most {
		texts = append(texts, "...")
	}
	return strings.Join(texts, ", ")
}
