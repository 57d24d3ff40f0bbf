// Package kernel picks the instruction set that the hot loops run on.
//
// The loops themselves are in packages philox, table and vector. Each has a
// plain Go form, and on amd64 assembly twins that give the same bits. The assembly is
// written by the program in gen, a module of its own so that users do not
// download its dependencies.
package kernel

//go:generate go run -C gen . -package philox -pkg philox -out ../../philox/fill_amd64.s
//go:generate go run -C gen . -package table -pkg table -out ../../table/lookup_amd64.s
//go:generate go run -C gen . -package vector -pkg vector -out ../../vector/vector_amd64.s

import (
	"fmt"
	"os"
	"runtime"

	"golang.org/x/sys/cpu"
)

// A Level is an instruction set. A CPU that runs one level runs those below it.
type Level int

// The levels, slowest first.
const (
	Generic Level = iota
	AVX2
	AVX512
)

// String returns the level's name in VARIATE_KERNEL.
func (l Level) String() string {
	return [...]string{"generic", "avx2", "avx512"}[l]
}

var active = capped(supported(), os.Getenv("VARIATE_KERNEL"))

// Active returns the best level of this CPU that VARIATE_KERNEL allows.
func Active() Level { return active }

// CheckSetting reports a VARIATE_KERNEL that names no level, and so caps nothing.
func CheckSetting() error {
	name := os.Getenv("VARIATE_KERNEL")
	if name == "" || capped(AVX512, name).String() == name {
		return nil
	}
	return fmt.Errorf("VARIATE_KERNEL is %q, which is none of %s, %s and %s", name, Generic, AVX2, AVX512)
}

// Each calls f with every level up to the active one in force in turn. It is
// for tests and benchmarks: nothing else may draw meanwhile.
func Each(f func(Level)) {
	best := active
	defer func() { active = best }()
	for level := range best + 1 {
		active = level
		f(level)
	}
}

func supported() Level {
	switch {
	case runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI2:
		return Generic
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

// capped lowers best to the named level. An unknown name is no cap.
func capped(best Level, name string) Level {
	for level := range best {
		if level.String() == name {
			return level
		}
	}
	return best
}
