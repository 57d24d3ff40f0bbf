//go:build !amd64 || purego

package vector

func start(operation, []float64, []float64, []float64, []float64) int { return 0 }
func startWave([]float64, []float64, uint64) int                      { return 0 }
func startBelow([]float64, float64) (done int, ok bool)               { return 0, true }
func startSums(*partialSums, []float64, float64) int                  { return 0 }
func startLine([]float64, []uint64, Line) int                         { return 0 }
