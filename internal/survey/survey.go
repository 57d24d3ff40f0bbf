// Package survey finds where a formula's mass lies, with no hints.
//
// It keeps the pieces of the domain in order of the most mass that each could hold, by interval
// arithmetic, and takes the heaviest first. A piece is cut at a jump, kink or pole, or else in
// two, until it is tame (samples of it miss nothing) or negligible beside the mass found so far.
// In a proven result no peak has been passed over, however narrow or distant: the bound of its
// piece would hold it.
package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/queue"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

// A Job describes a survey.
type Job struct {
	// Formula is the density, which must not be negative.
	Formula *eval.Tape
	// Antiderivative, if there is one, is what Formula is the derivative of. It may jump, and its
	// breaks and its domain count too.
	Antiderivative *eval.Tape
	Domain         law.Range
	// Natural leaves out the stretches where the formula is undefined, in place of refusing them.
	Natural bool
	// Negligible is the log of the share of the mass below which a piece is dropped.
	Negligible float64
	// ByLength takes a piece's length for its mass, as for the slope of a quantile function.
	ByLength bool
	Budget   *Budget
	// Weigh is called with each piece that counts and the log of the mass found so far, and returns
	// the log of the piece's mass. A piece is tame, unless it is a tip or the result is not proven.
	Weigh func(p Piece, found float64) (float64, error)
	// WeighBreak, if set, is called likewise with each break, and returns the log of an atom there.
	// The two sides can be told apart from margin on.
	WeighBreak func(at, margin wide.Float) (float64, error)
}

// A Result is what a survey learns beyond the pieces.
type Result struct {
	Empty     []law.Range // where the formula is exactly 0, in no order
	Undefined []law.Range
	Proven    bool // intervals settled every stretch that counts
	// Live holds all that is not too faint to count even in the variance.
	Live law.Range
}

const (
	// outlineCells is the work spent on stretches of no weight, which may still hold an end of the
	// support or show the formula to be negative or undefined.
	outlineCells = 160
	// mostSignCuts is how often a tame piece is cut in the hope of proving that it is not negative.
	mostSignCuts = 3
	// Up to easyCells, which ordinary formulas do not reach, the survey looks further into the
	// tails than it must, by the factor e^easyDepth, and does not check for rounding noise.
	easyCells = 400
	easyDepth = -16
	// Beyond hardCells, the survey stops waiting for a noisy stretch to become tame.
	hardCells = 8000
	// cellOverhead is the work of handling a piece, in steps.
	cellOverhead = 20
)

type surveyor struct {
	Job
	Result
	encloser eval.Encloser
	queue    queue.Queue[*cell]
	found    float64 // the log of the mass so far
	cells    int
	outlined int
	charged  int // the encloser's steps that have been taken from the budget

	nextSampling, samplingPause int // in cells; the pause doubles while sampling gains nothing
}

// Run surveys the domain. Its errors are a *Fault, the budget's, or those of the job's functions.
func Run(job Job) (Result, error) {
	s := &surveyor{Job: job, found: math.Inf(-1)}
	s.Proven, s.Live = true, law.Range{Low: math.Inf(1), High: math.Inf(-1)}
	anchors, err := s.firstAnchors()
	if err != nil {
		return Result{}, err
	}
	for _, p := range Cover(anchors) {
		p.Tape = job.Formula
		if err := s.add(p); err != nil {
			return Result{}, err
		}
	}
	for s.queue.Len() > 0 {
		if err := s.settle(s.queue.Take()); err != nil {
			return Result{}, err
		}
	}
	return s.Result, nil
}

// add encloses a piece, and queues it unless that has settled it.
func (s *surveyor) add(p Piece) error {
	c := s.assess(p)
	s.Proven = s.Proven && !c.unproven
	s.cells++
	work := s.encloser.Steps() - s.charged
	s.charged += work
	if err := s.Budget.Spend(work+cellOverhead, c.Anchor.Float64()+c.Side*c.Near.Float64()); err != nil {
		return err
	}
	switch {
	case c.defined == enclosure.Undefined && s.risesWithoutSlope(c):
		return &Fault{Reason: NoSlope, At: c.Middle()}
	case c.defined == enclosure.Undefined && !s.Natural && c.tooFaintToTell():
		s.Empty = append(s.Empty, c.extent())
	case c.defined == enclosure.Undefined && !s.Natural:
		return &Fault{Reason: law.Undefined, At: c.Middle()}
	case c.defined == enclosure.Undefined:
		s.Undefined = append(s.Undefined, c.extent())
	case c.negative && c.defined == enclosure.Defined && ClearlyNegative(c.Tape, c.Middle()):
		return &Fault{Reason: law.Negative, At: c.Middle()}
	case c.empty:
		s.Empty = append(s.Empty, c.extent())
	case c.Endless() || c.Touches(): // a diverging end would make any work on the rest vain
		s.queue.AddAhead(c, c.priority)
	default:
		s.queue.Add(c, c.priority)
	}
	return nil
}

func (s *surveyor) addAll(pieces ...Piece) error {
	for _, p := range pieces {
		if err := s.add(p); err != nil {
			return err
		}
	}
	return nil
}

// settle drops, weighs or cuts the heaviest piece.
func (s *surveyor) settle(c *cell) error {
	negligible := s.negligible(c.bound)
	if negligible {
		if s.outlined++; !c.doubtful || s.outlined > outlineCells {
			s.drop(c)
			return nil
		}
	}
	if (c.Endless() || c.Touches() || c.tooNarrow()) && s.explodes(c) {
		return c.diverges()
	}
	if c.edge.Found {
		if t, at, ok := c.findBreak(); ok {
			if err := s.weighBreak(crossing{c.edgeTape, c.edge}, at); err != nil {
				return err
			}
			return s.addAll(c.around(t, at)...)
		}
		if s.widenClearance(c) {
			return s.add(c.Piece)
		}
	}
	if !negligible && s.turnsToSampling(c) {
		return s.add(c.Piece)
	}
	switch {
	case c.tame && !c.NonNegative && s.mayShowSign(c):
		c.signCuts++
	case c.tame:
		s.Proven = s.Proven && (c.NonNegative || negligible)
		return s.weigh(c.Piece)
	case c.Touches() != c.Endless():
		return s.gallop(c, negligible)
	case c.Endless(): // a whole half-line, to be cut in two
	case c.tooNarrow(), s.cells > easyCells && s.drowned(c):
		return s.giveUp(c, negligible)
	}
	return s.addAll(c.Split())
}

// mayShowSign reports whether the halves of a tame c may yet be proven not to be negative.
func (s *surveyor) mayShowSign(c *cell) bool {
	cut := c.nextCut()
	return c.signCuts < mostSignCuts && cut.Float64() > c.nearest() && s.legible(c, cut)
}

// giveUp leaves to sampling a piece that no further cut would settle.
func (s *surveyor) giveUp(c *cell, negligible bool) error {
	if negligible {
		s.drop(c)
		return nil
	}
	c.Blurred = !s.legible(c, c.nextCut())
	if c.tooNarrow() && c.sheer && !c.Blurred && c.top < math.Inf(1) {
		return &Fault{Reason: TooNarrow, At: c.Middle()}
	}
	if err := s.checkSteps(c); err != nil {
		return err
	}
	s.Proven = false
	return s.weigh(c.Piece)
}

// TooNarrow is the fault of a feature that is narrower than the spacing of float64.
const TooNarrow law.Reason = "narrower than one ulp"

func (s *surveyor) negligible(logMass float64) bool {
	share := s.Negligible
	if s.cells < easyCells {
		share += easyDepth
	}
	return logMass < s.found+share || math.IsInf(logMass, -1)
}

// drop leaves a negligible piece out of the mass.
func (s *surveyor) drop(c *cell) {
	const dead = -4000 // x² ranges over less than this, as a log, in all of float64
	if c.Endless() || c.bound > s.found+dead {
		s.enliven(&c.Piece)
	}
}

func (s *surveyor) enliven(p *Piece) {
	extent := p.extent()
	s.Live = law.Range{Low: min(s.Live.Low, extent.Low), High: max(s.Live.High, extent.High)}
}

func (s *surveyor) weigh(p Piece) error {
	s.enliven(&p)
	mass, err := s.Weigh(p, s.found)
	s.found = special.LogSum(s.found, mass)
	return err
}

func (s *surveyor) weighBreak(search crossing, at wide.Float) error {
	if s.WeighBreak == nil {
		return nil
	}
	mass, err := s.WeighBreak(at, search.margin(at))
	s.found = special.LogSum(s.found, mass)
	return err
}
