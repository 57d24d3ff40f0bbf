package algebra

// slope returns the derivative of f by x, away from jumps. It is undefined where the language has none.
func (c *calc) slope(f, x *form) *form {
	switch {
	case f == x:
		return c.one
	case !f.varies || f.kind == symbol:
		return c.zero
	}
	key := [2]*form{f, x}
	if c.slopes[key] == nil {
		var terms []*form
		for i, arg := range f.args {
			if inner := c.slope(arg, x); inner != c.zero {
				terms = append(terms, c.mul(c.partial(f, i), inner))
			}
		}
		c.slopes[key] = c.add(terms...)
	}
	return c.slopes[key]
}

// partial returns the derivative of f by its i-th operand.
func (c *calc) partial(f *form, i int) *form {
	switch {
	case f.kind == sum:
		return c.one
	case f.kind == product:
		_, others := c.split(f, func(factor *form) bool { return factor == f.args[i] })
		return others
	case f.kind == power && i == 0:
		return c.mul(f.args[1], c.pow(f.args[0], c.sub(f.args[1], c.one)))
	case f.kind == power:
		return c.mul(f, c.log(f.args[0]))
	}
	if partial := template(f.op, len(f.args)).Partial(i); partial != nil {
		return c.fill(partial, f.args...)
	}
	return c.undefined
}
