package notation

import (
	"strings"
	"testing"
)

// The notations are tested through package expr, which has the function table.
var fewWords = Vocabulary{
	Known: []string{"a", "in"},
	Meanings: func(spelling string) []Function {
		if spelling != "exp" {
			return nil
		}
		return []Function{{Name: "exp", Params: []string{"x"}}}
	},
	Spellings: func() []string { return []string{"exp"} },
}

func TestTranslationAvoidsTheTrapsOfExprLang(t *testing.T) {
	for text, want := range map[string]string{
		"100000000000000000000": "100000000000000000000.0",
		"x>0?.5:1":              "($x>0.0) ? .5 : 1.0",
		"not x>0":               "!($x>0.0)",
		"x(1-x)":                "$x * (1.0 - $x)",
		"in + nil - 1":          "$in + $nil - 1.0",
		"0 < ax < 1":            "0.0<($a * $x)<1.0",
		"np.pi * pi":            "pi * $pi",
	} {
		if got, err := Translate(text, fewWords); err != nil || got.Text != want {
			t.Errorf("%s: got %q, error %v; want %q", text, got.Text, err, want)
		}
	}
}

func TestPositionsAreKept(t *testing.T) {
	const text = "λ² − 3·exp(ax)"
	got, err := Translate(text, fewWords)
	if err != nil {
		t.Fatal(err)
	}
	for plain, typed := range map[string]string{"$lambda": "λ", " ^ ": "²", " - ": "−", "3.0": "3", "$exp": "exp", "$x": "x)"} {
		if at := got.Origin(strings.Index(got.Text, plain)); !strings.HasPrefix(text[at:], typed) {
			t.Errorf("%q of %s comes from %q, want %q", plain, got.Text, text[at:], typed)
		}
	}
}
