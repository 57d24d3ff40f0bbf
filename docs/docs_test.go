// Package docs_test holds the manual to what the product does. A block's language says how:
//
//	sh       must run without a failure
//	console  each "$ " command must print what follows it, on stdout and stderr together
//	go       must run with no error; a comment after a bare call is that call's result
//	yaml     must load as an experiment
//
// Blocks with any other language, or none, are not run.
package docs_test

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/variate/variate/experiment"
)

func TestCommands(t *testing.T) {
	bin := filepath.Dir(build(t, "sample", "../cmd/sample"))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, p := range manual(t) {
		t.Run(filepath.Base(p.path), func(t *testing.T) {
			dir := workspace(t) // one for the page, since a block may read what an earlier one wrote
			for _, b := range p.blocks {
				switch b.language {
				case "sh":
					if output, err := shell(t, dir, b.text); err != nil {
						t.Errorf("line %d: %v\n%s", b.line, err, output)
					}
				case "console":
					replay(t, dir, b)
				}
			}
		})
	}
}

// replay runs the commands of a console block. Some show a refusal, so only their output counts.
func replay(t *testing.T, dir string, b block) {
	t.Helper()
	if !strings.HasPrefix(b.text, "$ ") {
		t.Errorf("line %d: a console block must start with a command", b.line)
	}
	for _, exchange := range strings.Split("\n"+b.text, "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		if got, err := shell(t, dir, command); !sameOutput(got, want) {
			t.Errorf("line %d: %s (error: %v)\nprints:\n%s\nbut the page has:\n%s", b.line, command, err, got, want)
		}
	}
}

func TestExperimentsLoad(t *testing.T) {
	for _, p := range manual(t) {
		for _, b := range p.blocks {
			if b.language != "yaml" {
				continue
			}
			text := b.text
			if strings.HasPrefix(text, "variables:") { // an excerpt
				text = "version: 1\nn: 10\noutput: rows.csv\n" + text
			}
			if _, err := experiment.Load(t.Context(), tempFile(t, "example.yaml", text)); err != nil {
				t.Errorf("%s:%d: %v", p.path, b.line, err)
			}
		}
	}
}

// build compiles a package or a file against this checkout, and returns the program's path.
func build(t *testing.T, name, source string) string {
	t.Helper()
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("the examples need a build and a POSIX shell")
	}
	// The test cache knows only the files that the test itself has looked at.
	for _, dir := range []string{"../cmd", "../internal"} {
		if err := filepath.WalkDir(dir, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	program := filepath.Join(t.TempDir(), name)
	output, err := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s", "-o", program, source).CombinedOutput()
	if err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return program
}

// workspace returns a new folder that has the examples where a checkout has them.
func workspace(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../examples")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func shell(t *testing.T, dir, script string) (string, error) {
	command := exec.CommandContext(t.Context(), "sh", "-e", "-c", script)
	command.Dir = dir
	output, err := command.CombinedOutput()
	return string(output), err
}

// number leaves out whole numbers and what is part of a word, such as a digest: those must match exactly.
var number = regexp.MustCompile(`\b\d+(\.\d+(e[-+]?\d+)?|e-\d+)\b`)

// sameOutput compares two texts, and their fractions to 1e-9, since last bits differ between CPUs.
func sameOutput(got, want string) bool {
	got, want = strings.TrimRight(got, "\n"), strings.TrimRight(want, "\n")
	near := func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return errX == nil && errY == nil && math.Abs(x-y) <= 1e-9*y
	}
	return slices.Equal(number.Split(got, -1), number.Split(want, -1)) &&
		slices.EqualFunc(number.FindAllString(got, -1), number.FindAllString(want, -1), near)
}

func TestSameOutput(t *testing.T) {
	for i, c := range []struct {
		got, want string
		same      bool
	}{
		{"x = 2.5485799601683126\n", "x = 2.548579960168", true},
		{"2.54857996", "2.54857997", false},
		{"1.5e-24", "1.6e-24", false},
		{"-1.5", "1.5", false},
		{"10000000000", "10000000001", false},
		{"mean 1.5", "mode 1.5", false},
		{"1.5\n2.5", "1.5", false},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			if sameOutput(c.got, c.want) != c.same {
				t.Errorf("sameOutput(%q, %q) is not %v", c.got, c.want, c.same)
			}
		})
	}
}
