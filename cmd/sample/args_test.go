package main

import (
	"slices"
	"strings"
	"testing"
)

func TestMarkFormulas(t *testing.T) {
	root := (&app{}).rootCommand([]string{"help"})
	for _, formula := range []string{"-log(x)", "-x", "-x^2+1", "-1/x", "-n*x", "-pow(x,2)", "-p*log(p)", "-q/x", "-h*x", "-(x==1)", "-π*x"} {
		for _, before := range [][]string{nil, {"explain"}, {"-q", "cdf", "--upper"}, {"--domain", "-1,0", "-p", "a=-1"}} {
			got, err := markFormulas(root, append(slices.Clone(before), formula))
			if want := append(before, "--pdf="+formula); err != nil || !slices.Equal(got, want) {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		}
	}
	for _, line := range []string{"-n5", "-qn 5", "-n=1e6", "-n -5", "-pa=2*pi", "-oout/a-b.npy", "-o -", "--logpdf -x^2", "-- -x", "-z"} {
		if got, err := markFormulas(root, strings.Fields(line)); err != nil || strings.Join(got, " ") != line {
			t.Errorf("%s became %q, %v", line, got, err)
		}
	}
}

// Each of these is refused before any work, with nothing on stdout.
func TestBadUsage(t *testing.T) {
	const normal = "exp(-x^2/2) "
	for line, want := range map[string]string{
		"":                              "no distribution is given",
		"explain":                       "sample explain --help",
		"explian " + normal:             "did you mean explain?",
		"help quantil":                  "did you mean quantile?",
		"normal":                        "neither a command nor a formula",
		"../../.golangci.yml":           "sample run",
		"main.go":                       "--data",
		"x + 1":                         "quotes",
		normal + "--domain 0 inf":       "did you mean --domain 0,inf?",
		"cdf --pdf x --at 1 2":          "commas",
		normal + "100":                  "did you mean -n 100?",
		normal + "explain":              "the command comes first",
		"cdf " + normal + "1.96":        "did you mean --at 1.96?",
		normal + "--sed 1":              "did you mean --seed?",
		normal + "--size 1":             "did you mean --count?",
		normal + "-seed 1":              "--seed",
		normal + "-z":                   "unknown flag -z",
		normal + "--at 1":               `"sample quantile", but not of "sample"`,
		normal + "--seed":               "needs an argument",
		normal + "--cdf x":              "one formula",
		"--pdf x --cdf x":               "both pdf and cdf",
		"--pdf x --pdf x^2":             "twice",
		"--pdf=":                        "empty",
		normal + "-n -5":                "-n: -5 is negative",
		normal + "-n 2.5":               "whole number",
		normal + "--seed 1e20":          "--seed: 1e20 is too large",
		normal + "--shard 0/3":          "from 1",
		normal + "--threads 0":          "at least one",
		normal + "--skip 1e19 -n 1e19":  "end of the stream",
		normal + "--format xml":         "text, csv",
		normal + "-o a.xlsx":            "cannot write .xlsx",
		normal + "--output=":            "empty",
		normal + "-p s":                 "NAME=VALUE",
		normal + "-p s=nan":             "parameter s",
		normal + "--column 2":           "column is for a file",
		normal + "--method tabel":       "did you mean table?",
		normal + "--rng mt":             "mt19937",
		normal + "--bound 2":            "--method rejection",
		normal + "--bound much":         `bound: "much" is not a number`,
		"--table a:1 --solve c":         "solve is for a formula",
		"--data absent.csv":             "absent.csv: no such file",
		"--data a.csv --decimal dot":    "point or comma",
		"cdf --data -":                  "both the distribution and the values",
		"explain x --json --latex":      "not both",
		"quantile " + normal + "--at 2": "2 is no probability",
		"cdf " + normal + "--at nan":    "--at",
		"cdf " + normal + "--at 1,,2":   "--at",
		"cdf " + normal:                 "--at",
		"completion csh":                "bash, fish",
	} {
		status, stdout, stderr := call(t, strings.Fields(line)...)
		if status != exitUsage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("sample %s: exit %d, printed %q and %q; want exit 2 and %q", line, status, stdout, stderr, want)
		}
	}
}
