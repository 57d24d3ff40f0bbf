package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/variate/variate/sampler"
)

// As in peers/pinv.c.
const (
	buffer = 4096
	fills  = 16
	runs   = 200
)

// longRuns is how often to try what takes milliseconds.
const longRuns = 15

// Figures are in nanoseconds until they are printed.
const millisecond = 1e6

// least returns the time of the quickest of n calls. Other work on the machine
// only ever adds time, so the least is the steadiest figure.
func least(n int, f func()) float64 {
	best := math.Inf(1)
	for range n {
		start := time.Now()
		f()
		best = min(best, float64(time.Since(start)))
	}
	return best
}

// perDraw times a function that makes a buffer of draws.
func perDraw(fill func()) float64 {
	return least(runs, func() {
		for range fills {
			fill()
		}
	}) / (fills * buffer)
}

// fillTime is the time a draw of Fill. Every run makes new draws, and the early
// ones fit the cells that the later ones use.
func fillTime(d *sampler.Distribution) float64 {
	s, xs := d.Stream(1), make([]float64, buffer)
	return perDraw(func() { s.Fill(xs) })
}

// setUpTime is the least time from the description to the first draw, of n tries.
func setUpTime(n int, build func() *sampler.Distribution) float64 {
	return least(n, func() { build().Stream(1).Rand() })
}

// built returns a command that runs a program built by bench/run.
func built(name string, args ...string) *exec.Cmd {
	return exec.Command(filepath.Join(filepath.Dir(must(os.Executable())), name), args...)
}

// numbers runs a command and returns the numbers that it prints.
func numbers(cmd *exec.Cmd) []float64 {
	cmd.Stderr = os.Stderr
	var found []float64
	for field := range strings.FieldsSeq(string(must(cmd.Output()))) {
		found = append(found, must(strconv.ParseFloat(field, 64)))
	}
	return found
}

// A report is a Markdown table, printed as its rows come.
type report struct{ rows [][]float64 }

func newReport(title string, columns ...string) *report {
	fmt.Printf("### %s\n\n| %s |\n|---|%s\n", title, strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
	return &report{}
}

func (r *report) add(name string, figures ...float64) {
	r.rows = append(r.rows, figures)
	fmt.Printf("| %s |", name)
	for _, x := range figures {
		decimals := max(0, 2-int(math.Floor(math.Log10(x)))) // three significant digits
		fmt.Printf(" %.*f |", decimals, x)
	}
	fmt.Println()
}

// addMeans adds the geometric mean of each column.
func (r *report) addMeans() {
	means := make([]float64, len(r.rows[0]))
	for i := range means {
		for _, row := range r.rows {
			means[i] += math.Log(row[i])
		}
		means[i] = math.Exp(means[i] / float64(len(r.rows)))
	}
	r.add("geometric mean", means...)
}
