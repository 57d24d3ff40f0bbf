package main

// A script is instructions yet to be emitted, a few to each function.
type script []func()

func (s script) emit() {
	for _, f := range s {
		f()
	}
}

// weave spreads two independent scripts evenly through each other. A CPU looks
// only so far ahead, and this gives it other work while either waits for a result.
func weave(a, b script) (woven script) {
	for i, j := 0, 0; i < len(a) || j < len(b); {
		if j == len(b) || i < len(a) && (2*i+1)*len(b) <= (2*j+1)*len(a) {
			woven, i = append(woven, a[i]), i+1
		} else {
			woven, j = append(woven, b[j]), j+1
		}
	}
	return woven
}
