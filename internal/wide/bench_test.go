package wide

import (
	"maps"
	"slices"
	"testing"
)

var sink Float

func BenchmarkArithmetic(b *testing.B) {
	for scale, exp := range map[string]int64{"ordinary": 0, "scaled": -5000} {
		x, y := Pi().Ldexp(exp), constant(euler).Ldexp(exp)
		for name, f := range map[string]func(x, y Float) Float{"Add": Float.Add, "Mul": Float.Mul, "Div": Float.Div} {
			b.Run(scale+"/"+name, func(b *testing.B) {
				for range b.N {
					sink = f(x, y)
				}
			})
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	arguments := map[string][]float64{
		"Acosh": {1.7}, "LambertWm1": {-0.1}, "Erfc": {3.3}, "Lgamma": {47.3}, "Gamma": {7.3}, "BetaInc": {2.5, 7.3, 0.3},
	}
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		values, ok := arguments[name]
		if !ok {
			values = []float64{0.83, 2.6}
		}
		var args []Float
		for _, v := range values {
			args = append(args, Sum(v, v*1e-17))
		}
		b.Run(name, func(b *testing.B) {
			f := functions[name].call
			for range b.N {
				sink = f(args)
			}
		})
	}
}
