// Command gen writes the assembly of packages philox, table and vector. Run it
// with go generate ./internal/kernel.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	name := flag.String("package", "", "philox, table or vector")
	flag.Parse()
	build.ConstraintExpr("!purego")
	switch *name {
	case "philox":
		fill(avx2)
		fill(avx512)
	case "table":
		lookUp(avx2)
		lookUp(avx512)
		draw(avx2)
		draw(avx512)
	case "vector":
		vectorLoops(avx2)
		vectorLoops(avx512)
	default:
		log.Fatalf("no assembly for package %q", *name)
	}
	build.Generate()
}
