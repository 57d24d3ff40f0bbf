package expr

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestForeignFunctionsAgreeWithSciPy(t *testing.T) {
	data, err := os.ReadFile("testdata/foreign.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		texts, pairs, _ := strings.Cut(line, " ==> ")
		for text := range strings.SplitSeq(texts, "\t") {
			tape, err := Compile(mustParse(t, text), "x")
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			for pair := range slices.Chunk(strings.Fields(pairs), 2) {
				x, _ := strconv.ParseFloat(pair[0], 64)
				want, _ := strconv.ParseFloat(pair[1], 64)
				if got := tape.Eval(x); !nearlyEqual(got, want) {
					t.Errorf("%s at %v: got %v, want %v", text, x, got, want)
				}
			}
		}
	}
}

func TestForeignDefinitionsUseOnlyTheirParameters(t *testing.T) {
	for _, s := range foreignSources() {
		f := s.entry().function(s.spellings())
		definition, err := f.definition()
		if err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
		unknowns := definition.Unknowns()
		if slices.Sort(unknowns); !slices.Equal(unknowns, slices.Sorted(slices.Values(f.Params))) {
			t.Errorf("%s has the parameters %v, and its definition uses %v", f.Name, f.Params, unknowns)
		}
		if strings.Contains(definition.String(), "0/0") != strings.Contains(s.entry().definition, "0/0") {
			t.Errorf("%s calls a function with the wrong number of arguments: %s", f.Name, definition)
		}
	}
}
