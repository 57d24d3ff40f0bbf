package main

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/sampler"
)

// The promise, and how far a count of draws may stray.
const (
	tolerance    = 1e-10   // of the nearer tail's probability
	uniformStep  = 0x1p-64 // one step of the uniform
	allowedULPs  = 4
	sigmas       = 5.5
	drawsPerCase = 200_000
	patience     = 2 * time.Minute // enough for an emulated CPU, or the race detector
)

// A referenceCase is a line of testdata/cases. testdata/reference computes and documents its figures.
type referenceCase struct {
	ID, Form, Formula string
	Domain            *string
	Params            map[string]json.RawMessage
	Args              []string

	Lower, Upper            [][3]float64 // a tail's probability, its quantile, and probability over density there
	LogMass                 *float64     `json:"log_mass"`
	Tolerance, Floor, Slack float64
	Explain                 map[string]any
	AtLeast                 map[string]float64 `json:"at_least"`
	Closed                  []string

	Refuse *struct {
		Exit int
		Says []string
	}
	MayAccept bool `json:"may_accept"`
	MayRefuse bool `json:"may_refuse"`
	DrawsOnly bool `json:"draws_only"`
	Stream    bool
}

// TestCases runs every case of every suite. With -short it runs one in eight.
func TestCases(t *testing.T) {
	suites, err := filepath.Glob("../../testdata/cases/*.jsonl")
	if err != nil || len(suites) == 0 {
		t.Fatalf("found no suites: %v", err)
	}
	for _, path := range suites {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".jsonl"), func(t *testing.T) {
			for i, c := range readCases(t, path) {
				if testing.Short() && i%8 != 0 {
					continue
				}
				t.Run(c.ID, func(t *testing.T) {
					t.Parallel()
					// A case that hangs is named now, and not when the whole run times out.
					defer time.AfterFunc(patience, func() { panic(t.Name() + " gives no answer") }).Stop()
					c.check(t)
				})
			}
		})
	}
}

func readCases(t *testing.T, path string) (cases []referenceCase) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(text) {
		c := referenceCase{Tolerance: tolerance, Floor: uniformStep}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatalf("%s, line %d: %v", path, len(cases)+1, err)
		}
		cases = append(cases, c)
	}
	return cases
}

func (c referenceCase) flags(more ...string) []string {
	flags := append([]string{"--" + c.Form + "=" + c.Formula}, c.Args...)
	if c.Domain != nil {
		flags = append(flags, "--domain="+*c.Domain)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Params)) {
		flags = append(flags, "--param="+name+"="+strings.Trim(string(c.Params[name]), `"`))
	}
	return append(flags, more...)
}

// build takes the case's flags as any command does.
func (c referenceCase) build(t *testing.T) (*describe.Built, error) {
	cmd := &cobra.Command{}
	cmd.SetContext(t.Context())
	d := (&app{quiet: true}).distFlags(cmd)
	if err := cmd.ParseFlags(c.flags()); err != nil {
		return nil, err
	}
	return d.build(cmd)
}

func (c referenceCase) check(t *testing.T) {
	switch {
	case c.Stream:
		c.checkStream(t)
		return
	case c.Refuse != nil:
		c.checkRefusal(t)
		return
	}
	built, err := c.build(t)
	if err != nil {
		if !c.MayRefuse || exitStatus(err) != exitRefused {
			t.Fatal(err)
		}
		return
	}
	if !c.DrawsOnly {
		c.checkQuantiles(t, built.Distribution, 0)
		c.checkCDF(t, built.Distribution)
	}
	c.checkDraws(t, built)
	c.checkExplanation(t, built)
}

// A referencePoint is a quantile, and how far from it the promise allows a result to be.
type referencePoint struct {
	side                string
	p, x, scale, margin float64
}

func ulp(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

func (c referenceCase) points() (points []referencePoint) {
	for i, row := range slices.Concat(c.Lower, c.Upper) {
		at := referencePoint{side: "lower", p: row[0], x: row[1], scale: row[2]}
		if i >= len(c.Lower) {
			at.side = "upper"
		}
		at.margin = (c.Tolerance+c.Floor/at.p)*at.scale + allowedULPs*ulp(at.x) + c.Slack
		points = append(points, at)
	}
	return points
}

func (c referenceCase) checkQuantiles(t *testing.T, d *sampler.Distribution, smallest float64) {
	quantile := map[string]func(float64) float64{"lower": d.Quantile, "upper": d.UpperQuantile}
	for _, at := range c.points() {
		if at.p < smallest {
			continue
		}
		if got := quantile[at.side](at.p); !(math.Abs(got-at.x) <= at.margin) {
			t.Fatalf("%s: %s quantile at %g: got %v, want %v", c.flags(), at.side, at.p, got, at.x)
		}
	}
}

func (c referenceCase) checkCDF(t *testing.T, d *sampler.Distribution) {
	tail := map[string]func(float64) float64{"lower": d.CDF, "upper": d.Survival}
	for _, at := range c.points() {
		if at.scale <= 1e6*ulp(at.x) { // the rounding of x alone moves the probability too far
			continue
		}
		if got := tail[at.side](at.x); !(math.Abs(got/at.p-1) <= at.margin/at.scale) {
			t.Fatalf("%s cdf at %v: got %v, want %g", at.side, at.x, got, at.p)
		}
	}
}

func floats(raw []byte) []float64 {
	xs := make([]float64, len(raw)/8)
	for i := range xs {
		xs[i] = math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:]))
	}
	return xs
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

// checkDraws counts the draws beyond each reference quantile.
func (c referenceCase) checkDraws(t *testing.T, built *describe.Built) {
	const n = drawsPerCase
	var raw bytes.Buffer
	f64, _ := output.Choose("f64", "")
	err := output.Write(t.Context(), &raw, f64, built.Draws(1, 0, n))
	draws := floats(raw.Bytes())
	if err != nil || len(draws) != n || slices.ContainsFunc(draws, notFinite) {
		t.Fatalf("want %d finite draws; error %v", n, err)
	}
	slices.Sort(draws)
	for _, at := range c.points() {
		fewest := sort.SearchFloat64s(draws, at.x-at.margin)
		most := sort.Search(n, func(i int) bool { return draws[i] > at.x+at.margin })
		if at.side == "upper" {
			fewest, most = n-most, n-fewest
		}
		expected := n * at.p
		noise := sigmas*math.Sqrt(expected*(1-at.p)) + 1.5
		if expected > 1e-3 { // a small count has a longer tail than a normal one
			noise += 4.5
		}
		if expected < float64(fewest)-noise || expected > float64(most)+noise {
			t.Fatalf("%d draws in the %s tail at %v, want about %.4g", fewest, at.side, at.x, expected)
		}
	}
}

func agrees(got, want any) bool {
	switch want := want.(type) {
	case []any:
		got, ok := got.([]any)
		return ok && slices.EqualFunc(got, want, agrees)
	case float64:
		got, ok := got.(float64)
		return ok && isClose(got, want, 1e-6, 1e-12)
	}
	return got == want
}

func isClose(a, b, relative, absolute float64) bool {
	return math.Abs(a-b) <= max(relative*max(math.Abs(a), math.Abs(b)), absolute)
}

// lookUp follows a path such as "solved.c" into decoded JSON.
func lookUp(t *testing.T, value any, path string) any {
	for step := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		var ok bool
		if value, ok = object[step]; !ok {
			t.Fatalf("the explanation has no %s", path)
		}
	}
	return value
}

func (c referenceCase) checkExplanation(t *testing.T, built *describe.Built) {
	r := newReport(built)
	var told any
	if encoded, err := json.Marshal(r); err != nil || json.Unmarshal(encoded, &told) != nil {
		t.Fatalf("the explanation is no JSON: %v", err)
	}
	if c.LogMass != nil {
		if got, ok := lookUp(t, told, "log_mass").(float64); !ok || math.Abs(got-*c.LogMass) > 10*c.Tolerance+8*ulp(*c.LogMass) {
			t.Errorf("log_mass: got %v, want %v", r.LogMass, *c.LogMass)
		}
	}
	for path, want := range c.Explain {
		if got := lookUp(t, told, path); !agrees(got, want) {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
	for path, least := range c.AtLeast {
		if got, ok := lookUp(t, told, path).(float64); !ok || got < least {
			t.Errorf("%s: got %v, want at least %v", path, got, least)
		}
	}
	for _, form := range c.Closed {
		formula, _ := lookUp(t, told, "closed_form."+form).(string)
		c.checkClosedForm(t, form, formula, r.Solved)
	}
}

// checkClosedForm gives the formula back to the command, and holds that to the same quantiles.
func (c referenceCase) checkClosedForm(t *testing.T, form, formula string, solved map[string]number) {
	if formula == "" {
		t.Fatalf("no closed-form %s", form)
	}
	again := c
	again.Form, again.Formula, again.Args, again.Tolerance = form, formula, nil, 1e-8
	for name, value := range solved {
		again.Args = append(again.Args, fmt.Sprintf("--param=%s=%v", name, float64(value)))
	}
	if form == "quantile" {
		again.Domain = nil
	}
	built, err := again.build(t)
	if err != nil {
		t.Fatalf("closed-form %s %s: %v", form, formula, err)
	}
	again.checkQuantiles(t, built.Distribution, 1e-3)
}

func (c referenceCase) checkRefusal(t *testing.T) {
	status, stdout, stderr := call(t, c.flags("-n", "10")...)
	if status == exitDone && c.MayAccept {
		draws := parseAll(t, stdout)
		if slices.Sort(draws); len(slices.Compact(draws)) != 10 || slices.ContainsFunc(draws, notFinite) {
			t.Error("accepted, but gave no ten different draws")
		}
		return
	}
	if status != c.Refuse.Exit || stdout != "" {
		t.Fatalf("exit %d, want %d; printed %q and %q", status, c.Refuse.Exit, stdout, stderr)
	}
	for _, pattern := range c.Refuse.Says {
		if !regexp.MustCompile("(?i)" + pattern).MatchString(stderr) {
			t.Errorf("the message does not say /%s/: %s", pattern, stderr)
		}
	}
}

// call runs a command line in this process.
func call(t *testing.T, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = (&app{stdin: strings.NewReader(""), stdout: &out, stderr: &errs}).run(t.Context(), args)
	return status, out.String(), errs.String()
}

func outputOf(t *testing.T, args ...string) string {
	status, stdout, stderr := call(t, args...)
	if status != exitDone {
		t.Fatalf("%q: exit %d: %s", args, status, cmp.Or(stderr, "nothing said"))
	}
	return stdout
}

func parseAll(t *testing.T, text string) (xs []float64) {
	for field := range strings.FieldsSeq(text) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		xs = append(xs, x)
	}
	return xs
}
