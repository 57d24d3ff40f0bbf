package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"sync"

	"github.com/variate/variate/internal/kernel"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/sampler"
)

// six are the densities of every comparison. Their IDs name them in peers/pinv.c.
var six = []problem{
	{ID: "normal", Formula: "exp(-x^2/2)"},
	{ID: "gamma", Formula: "x^1.5*exp(-x)", Domain: "0,inf"},
	{ID: "cauchy", Formula: "1/(1+x^2)"},
	{ID: "cos2-gauss", Formula: "cos(x)^2*exp(-x^2)"},
	{ID: "beta", Formula: "x^2*(1-x)", Domain: "0,1"},
	{ID: "bimodal", Formula: "exp(-(x+2)^2/2)+exp(-2*(x-2)^2)"},
}

func (p problem) label() string { return "`" + p.Formula + "`" }

func pinv(p problem) (perDraw, setUp float64) {
	times := numbers(built("pinv", p.ID))
	return times[0], times[1]
}

func fill() {
	columns := []string{"density", "PINV"}
	kernel.Each(func(level kernel.Level) { columns = append(columns, level.String(), "times as fast") })
	r := newReport("Fill beside UNU.RAN's PINV, ns a draw", columns...)
	for _, p := range six {
		theirs, _ := pinv(p)
		d, row := p.build(), []float64{theirs}
		kernel.Each(func(kernel.Level) {
			ours := fillTime(d)
			row = append(row, ours, theirs/ours)
		})
		r.add(p.label(), row...)
	}
	r.addMeans()

	fmt.Println()
	r = newReport("Philox alone", "kernel", "ns a word")
	words := make([]uint64, buffer)
	kernel.Each(func(level kernel.Level) {
		r.add(level.String(), perDraw(func() { philox.Sequence{Seed: 1}.Fill(words, 0) }))
	})
}

func oneByOne() {
	r := newReport("Rand beside rand.NormFloat64 on PCG, ns a draw", "density", "NormFloat64", "Rand", "times as fast")
	xs, random := make([]float64, buffer), rand.New(rand.NewPCG(1, 2))
	for _, p := range six {
		s := p.build().Stream(1)
		theirs := perDraw(func() {
			for i := range xs {
				xs[i] = random.NormFloat64()
			}
		})
		ours := perDraw(func() {
			for i := range xs {
				xs[i] = s.Rand()
			}
		})
		r.add(p.label(), theirs, ours, theirs/ours)
	}
	r.addMeans()
}

func generators() {
	r := newReport("The normal by each generator, ns a draw", "generator", "ns")
	for _, name := range []string{"philox", "pcg", "chacha8", "mt19937", "lcg", "mlcg"} {
		r.add(name, fillTime(must(sampler.PDF(six[0].Formula, sampler.Generator(name)))))
	}
	d, src, xs := six[0].build(), rand.NewPCG(1, 2), make([]float64, buffer)
	r.add("`Sample` on PCG, one draw a call", perDraw(func() {
		for i := range xs {
			xs[i] = d.Sample(src)
		}
	}))
}

func setUp() {
	r := newReport("Set-up, from text to the first draw, ms", "density", "PINV", "variate", "times as long", "variate, to the millionth draw")
	xs := make([]float64, 1000)
	for _, p := range six {
		_, theirs := pinv(p)
		ours := setUpTime(runs, p.build)
		million := least(longRuns, func() {
			s := p.build().Stream(1)
			for range 1000 {
				s.Fill(xs)
			}
		})
		r.add(p.label(), theirs/millisecond, ours/millisecond, ours/theirs, million/millisecond)
	}
	r.addMeans()
}

func cores() {
	r := newReport("Fill on two cores, ns a draw", "density", "one core", "two cores", "times as fast")
	for _, p := range six {
		d := p.build()
		one, two := parallelTime(d, 1), parallelTime(d, 2)
		r.add(p.label(), one, two, one/two)
	}
	r.addMeans()
}

func parallelTime(d *sampler.Distribution, workers int) float64 {
	const each = 2048 * buffer // some 10 ms, beside which starting a goroutine is nothing
	return least(longRuns, func() {
		var group sync.WaitGroup
		for worker := range workers {
			group.Go(func() {
				s, xs := d.Stream(1), make([]float64, buffer)
				s.Skip(uint64(worker * each))
				for range each / buffer {
					s.Fill(xs)
				}
			})
		}
		group.Wait()
	}) / float64(workers*each)
}

// commandTime is the least wall time of the command, writing to the null device.
func commandTime(program string, tries int, p problem, flags ...string) float64 {
	args := append([]string{p.Formula}, flags...)
	if p.Domain != "" {
		args = append(args, "--domain", p.Domain)
	}
	return least(tries, func() { must(0, built(program, args...).Run()) })
}

func text() {
	n := strconv.Itoa(1e7)
	python := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
	theirs := numbers(exec.Command(python, "bench/peers/savetxt.py", n))[0]
	r := newReport("1e7 draws as text, on one thread, s", "density", "numpy.savetxt", "sample", "times as fast")
	for _, p := range six {
		ours := commandTime("sample", 3, p, "-n", n, "--threads", "1") / 1e9
		r.add(p.label(), theirs, ours, theirs/ours)
	}
	r.addMeans()
}

func process() {
	r := newReport("The whole process of `sample DENSITY -n 1`, ms", "density", "`go build`", "as in the release archives")
	for _, p := range six {
		r.add(p.label(), commandTime("sample", longRuns, p, "-n", "1")/millisecond,
			commandTime("static", longRuns, p, "-n", "1")/millisecond)
	}
	r.addMeans()
}
