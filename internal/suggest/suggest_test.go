package suggest

import "testing"

func TestClosest(t *testing.T) {
	candidates := []string{"exp", "expm1", "sqrt", "sigma", "factorial", "x", "λ1"}
	for word, want := range map[string]string{
		"expp": "exp", "epx": "exp", "sqr": "sqrt", "SIGMA": "sigma", "simga": "sigma", "X": "x",
		"factoral": "factorial", "λ2": "λ1", "y": "", "rate": "", "sqrt": "", "": "",
	} {
		if got := Closest(word, candidates); got != want {
			t.Errorf("Closest(%q) = %q, want %q", word, got, want)
		}
	}
}
