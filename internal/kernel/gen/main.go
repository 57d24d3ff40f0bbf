// Command gen writes the assembly of packages philox, table and vector. Run it
// with go generate ./internal/kernel.
//
// Operands are in Go's order, with the destination last. Start with isa.go, which hides most of the
// differences between AVX2 and AVX-512; table.go joins philox.go and lookup.go into the hot loop.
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
