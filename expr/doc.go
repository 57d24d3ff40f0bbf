// Package expr reads formulas into an immutable graph, prints them, and evaluates them.
//
//	f, err := expr.Parse("x^2 * exp(-x)")
//	tape, err := expr.Compile(f, "x")
//	y := tape.Eval(1.5)
//
// A [Node] is the graph. A [Tape] is the same formula as a list of steps, in which a repeated
// subexpression is computed once, constants are folded, and the classic cancellations such as
// exp(x) − 1 are rewritten away.
package expr
