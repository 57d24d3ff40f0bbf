// Command gen writes the assembly of packages philox and table. Run it with
// go generate ./internal/kernel.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	name := flag.String("package", "", "philox or table")
	flag.Parse()
	build.ConstraintExpr("!purego")
	switch *name {
	case "philox":
		fill(avx2)
		fill(avx512)
	case "table":
		lookUp(avx2)
		lookUp(avx512)
		draw()
	default:
		log.Fatalf("no assembly for package %q", *name)
	}
	build.Generate()
}
