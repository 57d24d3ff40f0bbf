package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/variate/variate/internal/special"
)

// An Axis maps the finite range from Low to High onto one side of a panel.
type Axis struct {
	Label     string
	Remark    string // follows the label, in brackets
	Low, High float64
	Log       bool     // Low must then be positive
	Whole     bool     // only whole numbers get ticks
	Names     []string // if not nil, they stand for 0, 1, 2, ...
}

// Position returns 0 for Low, 1 for High, and so on in proportion.
func (a Axis) Position(x float64) float64 {
	if a.Log {
		return (special.Log(max(x, 0)) - special.Log(a.Low)) / (special.Log(a.High) - special.Log(a.Low))
	}
	if width := a.High - a.Low; !math.IsInf(width, 0) {
		return (x - a.Low) / width
	}
	return (x/2 - a.Low/2) / (a.High/2 - a.Low/2)
}

// At is the inverse of Position. It stays within the float64 values that the axis could show.
func (a Axis) At(position float64) float64 {
	switch {
	case position == 0:
		return a.Low
	case position == 1:
		return a.High
	case a.Log:
		x := special.Exp((1-position)*special.Log(a.Low) + position*special.Log(a.High))
		return clamp(x, math.SmallestNonzeroFloat64, math.MaxFloat64)
	}
	half := position*a.High/2 - position*a.Low/2
	return clamp(a.Low+half+half, -math.MaxFloat64, math.MaxFloat64)
}

// Padded returns the axis made longer at each end by a fraction of its length.
func (a Axis) Padded(fraction float64) Axis {
	a.Low, a.High = a.At(-fraction), a.At(1+fraction)
	return a
}

type tick struct {
	position float64
	text     string
}

// A scale is the ticks of an axis, and the label that goes with them.
type scale struct {
	label string
	ticks []tick
}

// scaleFor returns as many ticks as fit along the given length, each taking the room that size says.
func (a Axis) scaleFor(length float64, size measure) scale {
	const mostTicks = 10
	if a.Names != nil {
		return scale{a.remarked(a.Label), a.namedTicks(length, size)}
	}
	var s scale
	for most := mostTicks; most >= 1; most-- {
		if s = a.scaleOf(most); !crowded(s.ticks, length, size) {
			break
		}
	}
	s.label = a.remarked(s.label)
	return s
}

func (a Axis) remarked(label string) string {
	if a.Remark != "" {
		label += " (" + a.Remark + ")"
	}
	return plain(label)
}

func crowded(ticks []tick, length float64, size measure) bool {
	for i := 1; i < len(ticks); i++ {
		if (ticks[i].position-ticks[i-1].position)*length < (size(ticks[i].text)+size(ticks[i-1].text))/2 {
			return true
		}
	}
	return false
}

// namedTicks shortens the names to fit. If too little would be left of them, it passes over some.
func (a Axis) namedTicks(length float64, size measure) (ticks []tick) {
	least := 0.0
	for _, name := range a.Names {
		least = max(least, min(size(plain(name)), size("0000")))
	}
	each := length / (a.High - a.Low)
	stride := max(1, int(math.Ceil(least/each)))
	for i := 0; i < len(a.Names); i += stride {
		if at := a.Position(float64(i)); isInside(at) {
			text := plain(a.Names[i])
			if room := each * float64(stride); size(text) > room {
				text = size.fitting(text, room-size("…")+size("")) + "…"
			}
			ticks = append(ticks, tick{at, text})
		}
	}
	return ticks
}

// scaleOf returns ticks at round numbers, which divide the axis into at most so many parts.
func (a Axis) scaleOf(most int) scale {
	s, origin := scale{label: a.Label}, 0.0
	if a.Log && a.High > 10*a.Low {
		s.ticks = a.logTicks(most)
		return s
	}
	// Far from 0 the ticks would differ only in their last digits, so they count from a round origin.
	if width := a.High - a.Low; width < 1e-4*math.Abs(a.Low) {
		origin = roundestBetween(a.Low-width, a.High+width)
		s.label += strings.Replace(" - "+Number(origin), "- -", "+ ", 1)
	}
	shifted := a
	shifted.Low, shifted.High, shifted.Log = a.Low-origin, a.High-origin, a.Log && origin == 0
	digit, power := roundStep(shifted.High/float64(most) - shifted.Low/float64(most))
	if a.Whole && power < 0 {
		digit, power = 1, 0
	}
	write := Number
	if power < leastPlainPower { // for all the ticks alike
		write = scientific
	}
	first := math.Floor(shifted.Low / decimal(digit, power))
	for i := range most + 3 {
		x := decimal((first+float64(i))*digit, power)
		if at := shifted.Position(x); isInside(at) {
			s.ticks = append(s.ticks, tick{at, write(x)})
		}
	}
	return s
}

func (a Axis) logTicks(most int) (ticks []tick) {
	low, high := special.Log(a.Low)/math.Ln10, special.Log(a.High)/math.Ln10
	digits, stride := []float64{1}, 1
	if digit, power := roundStep((high - low) / float64(most)); power >= 0 {
		stride = int(decimal(digit, power))
	} else if 3*(high-low) <= float64(most) {
		digits = []float64{1, 2, 5}
	}
	for power := int(math.Floor(low/float64(stride))) * stride; float64(power) <= high+1; power += stride {
		for _, digit := range digits {
			if x := decimal(digit, power); isInside(a.Position(x)) {
				ticks = append(ticks, tick{a.Position(x), Number(x)})
			}
		}
	}
	return ticks
}

// roundStep returns the least number from x on that is 1, 2 or 5 times a power of ten.
func roundStep(x float64) (digit float64, power int) {
	const leastPower = -323 // of a float64
	power = int(clamp(math.Floor(special.Log(x)/math.Ln10), leastPower, 308))
	for _, digit := range []float64{1, 2, 5} {
		if decimal(digit, power) >= x {
			return digit, power
		}
	}
	return 1, power + 1
}

// decimal returns the float64 nearest to whole·10^power, which the product in floats is not.
func decimal(whole float64, power int) float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", whole, power), 64) // it overflows to ±Inf
	return x + 0
}

func roundestBetween(low, high float64) float64 {
	middle := low/2 + high/2
	for digits := 1; digits < 17; digits++ {
		if x := Rounded(middle, digits); low <= x && x <= high {
			return x
		}
	}
	return middle
}

// Rounded returns x with so many significant digits.
func Rounded(x float64, digits int) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it overflows to ±Inf
	return y
}

// leastPlainPower is that of the least number written without an exponent.
const leastPlainPower = -4

// Number writes x exactly, and as briefly as is easy to read: 0.002, 250000, 1e6, 2.5e-7.
func Number(x float64) string {
	mantissa, exponent, _ := strings.Cut(scientific(x), "e")
	if power, _ := strconv.Atoi(exponent); power >= leastPlainPower && power < max(6, len(mantissa)+1) {
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return scientific(x)
}

func scientific(x float64) string {
	if x == 0 {
		return "0"
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'e', -1, 64))
}
