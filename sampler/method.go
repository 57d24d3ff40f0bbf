package sampler

import (
	"math/rand/v2"
	"strings"

	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/suggest"
)

// An engine is a method, set up for one distribution. It is safe for concurrent use.
type engine interface {
	// fill sets dst to the draws from first on. A draw that needs more than one word takes them
	// from later attempts of the sequence.
	fill(dst []float64, words philox.Sequence, first uint64)
	// sample returns one draw made from src.
	sample(src rand.Source) float64
	// explain adds the method's name and figures.
	explain(*Explanation)
}

const autoMethod = "auto"

// A method sets up its engine for a distribution whose law is known.
type method struct {
	name  string
	setUp func(*Distribution) (engine, error)
}

// methods lists every way to draw. Each has a file of its own.
func methods() []method {
	return []method{
		{autoMethod, newDefaultEngine},
		{"table", newDefaultEngine},
		{"inverse", newInverseEngine},
		{"root", newRootEngine},
		{"rejection", newRejectionEngine},
		{"envelope", newEnvelopeEngine},
		{"ars", newARSEngine},
		{"composition", newCompositionEngine},
	}
}

func (s *spec) findMethod() (method, error) {
	var names []string
	for _, m := range methods() {
		if m.name == s.method {
			return m, nil
		}
		names = append(names, m.name)
	}
	if meant := suggest.Closest(s.method, names); meant != "" {
		return method{}, inputErrorf("unknown method %q; did you mean %s?", s.method, meant)
	}
	return method{}, inputErrorf("unknown method %q; choose from %s", s.method, strings.Join(names, ", "))
}

// checkMethod finds mistakes in the choice of method before any work is done.
func (s *spec) checkMethod() error {
	if _, err := s.findMethod(); err != nil {
		return err
	}
	if (s.proposal != "" || s.bound != nil || s.squeeze != "") && s.method != "rejection" {
		return inputErrorf("a proposal, a bound or a squeeze needs --method rejection")
	}
	return s.chooseGenerator()
}

func (s *spec) chooseEngine(d *Distribution) error {
	if err := s.checkMethod(); err != nil {
		return err
	}
	m, err := s.findMethod()
	if err == nil {
		d.engine, err = m.setUp(d)
	}
	return err
}
