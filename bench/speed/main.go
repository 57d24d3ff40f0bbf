// Command speed prints one section of the benchmark. Run it through bench/run,
// which builds the programs that it expects to find beside itself.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"

	"github.com/variate/variate/internal/kernel"
)

func main() {
	log.SetFlags(0)
	sections := map[string]func(){
		"machine":    machine,
		"fill":       fill,
		"rand":       oneByOne,
		"generators": generators,
		"setup":      setUp,
		"cases":      cases,
		"mixtures":   mixtures,
		"text":       text,
		"cores":      cores,
		"process":    process,
		"discrete":   discrete,
		"rejection":  rejection,
	}
	if len(os.Args) != 2 || sections[os.Args[1]] == nil {
		log.Fatal("usage: bench/run [SECTION...]")
	}
	sections[os.Args[1]]()
	fmt.Println()
}

func machine() {
	model := "unknown CPU"
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if found := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); found != nil {
		model = string(found[1])
	}
	fmt.Printf("%s, %d cores, kernel %v, %s %s/%s\n",
		model, runtime.NumCPU(), kernel.Active(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// must ends the benchmark at the first error: a table with a hole would mislead.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
