package wide

// These functions are built of Exp and Log in forms that do not cancel, so their noise
// follows from the arithmetic.

// Sinh returns the hyperbolic sine of x.
func Sinh(x Float) Float {
	a := x.Abs()
	if a.Cmp(one) > 0 {
		e := Exp(a)
		return e.Sub(one.Div(e)).Ldexp(-1).withSignOf(x)
	}
	m := Expm1(a)
	return m.Add(m.Div(m.Add(one))).Ldexp(-1).withSignOf(x)
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x Float) Float {
	a := x.Abs()
	if a.Cmp(one) > 0 {
		e := Exp(a)
		return e.Add(one.Div(e)).Ldexp(-1)
	}
	m := Expm1(a)
	return one.Add(m.square().Div(m.Add(one)).Ldexp(-1))
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x Float) Float {
	a := x.Abs()
	if a.Cmp(half) > 0 {
		e := Exp(a.Ldexp(1).Neg())
		return one.Sub(e.Div(e.Add(one)).Ldexp(1)).withSignOf(x)
	}
	m := Expm1(a.Ldexp(1))
	return m.Div(m.Add(two)).withSignOf(x)
}

// Asinh returns the inverse hyperbolic sine of x.
func Asinh(x Float) Float {
	a := x.Abs()
	if a.exp > 0 || a.IsInf() {
		return logOfTwice(a).withSignOf(x)
	}
	s := a.square()
	return Log1p(a.Add(s.Div(one.Add(Sqrt(one.Add(s)))))).withSignOf(x)
}

// Acosh returns the inverse hyperbolic cosine of x.
func Acosh(x Float) Float {
	switch {
	case x.Cmp(one) < 0:
		return nan()
	case x.exp > 0:
		return logOfTwice(x)
	}
	t := x.Sub(one)
	return Log1p(t.Add(Sqrt(t.Mul(x.Add(one)))))
}

// logOfTwice is Asinh and Acosh where x² would swallow the 1, or saturate.
func logOfTwice(x Float) Float { return Log(x).Add(constant(ln2)) }

// Atanh returns the inverse hyperbolic tangent of x.
func Atanh(x Float) Float {
	a := x.Abs()
	if a.Cmp(one) > 0 {
		return nan()
	}
	return Log1p(a.Ldexp(1).Div(one.Sub(a))).Ldexp(-1).withSignOf(x)
}
