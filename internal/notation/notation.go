// Package notation translates formulas as people type and paste them into the plain language.
package notation

// Escape precedes each name in a translation, so that none is taken for a word of expr-lang.
const Escape = "$"
