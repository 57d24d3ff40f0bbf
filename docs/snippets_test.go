package docs_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"strings"
	"testing"
)

// preamble is what a reader would put around a snippet. The argument picks the snippet to run.
// Errors and the results to compare go to stderr, so a snippet may print what it likes.
const preamble = `package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/variate/variate/experiment"
	"github.com/variate/variate/expr"
	"github.com/variate/variate/sampler"
	"github.com/variate/variate/symbolic"
)

var _ = []any{math.Pi, experiment.Load, expr.Parse, sampler.PDF, symbolic.On}

var ctx = context.Background()

func must(results ...any) {
	for _, result := range results {
		if err, ok := result.(error); ok {
			log.Fatal(err)
		}
	}
}

func show(results ...any) {
	must(results...)
	fmt.Fprintln(os.Stderr, results[0])
}

func main() { snippets[os.Args[1]]() }

var snippets = map[string]func(){
`

func TestGoSnippets(t *testing.T) {
	source, wants := preamble, map[string]string{}
	for _, p := range manual(t) {
		for _, b := range p.blocks {
			if b.language == "go" {
				place := fmt.Sprintf("%s:%d", p.path, b.line)
				body, want := instrument(t, place, b.text)
				source += fmt.Sprintf("%q: func() {\n//line %s\n%s},\n", place, place, body)
				wants[place] = want
			}
		}
	}
	program := build(t, "snippets", tempFile(t, "main.go", source+"}\n"))
	for place, want := range wants {
		var got strings.Builder
		command := exec.CommandContext(t.Context(), program, place)
		command.Dir, command.Stderr = workspace(t), &got
		if err := command.Run(); err != nil || !sameOutput(got.String(), want) {
			t.Errorf("%s (error: %v) gives:\n%s\nbut the page has:\n%s", place, err, &got, want)
		}
	}
}

// instrument rewrites a snippet so that each variable is used, each error is checked, and each bare
// call with a comment after it shows its result. It also returns those comments, one a line.
func instrument(t *testing.T, place, snippet string) (body, want string) {
	t.Helper()
	source := "package p; func _() {\n" + snippet + "}"
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, place, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	offset := func(pos token.Pos) int { return files.Position(pos).Offset }
	text := func(n ast.Node) string { return source[offset(n.Pos()):offset(n.End())] }

	for _, statement := range file.Decls[0].(*ast.FuncDecl).Body.List {
		code := text(statement)
		switch s := statement.(type) {
		case *ast.AssignStmt:
			for _, target := range s.Lhs {
				if name := text(target); name != "_" {
					code += "; must(" + name + ")"
				}
			}
		case *ast.ExprStmt:
			rest, _, _ := strings.Cut(source[offset(s.End()):], "\n")
			if _, comment, ok := strings.Cut(rest, "// "); ok {
				code, want = "show("+code+")", want+comment+"\n"
			}
		}
		body += code + "\n"
	}
	return body, want
}
