package expr

// The loops of the commonest operations. Reslicing first lets the compiler drop the bounds checks.

func addSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func subSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func mulSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func divSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

func lessSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = truth(a[i] < b[i], a[i], b[i])
	}
}

func lessEqSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = truth(a[i] <= b[i], a[i], b[i])
	}
}

func powSlices(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		if b[i] == 2 {
			dst[i] = a[i] * a[i]
		} else {
			dst[i] = power(a[i], b[i])
		}
	}
}

func negSlice(dst, a, _, _ []float64) {
	for i, x := range a[:len(dst)] {
		dst[i] = -x
	}
}
