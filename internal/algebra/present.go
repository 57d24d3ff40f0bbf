package algebra

import "github.com/variate/variate/expr"

// presented returns f as it reads best, or as it is if finding that is over budget.
func (c *calc) presented(f *form) *expr.Node {
	best := f
	c.within(presentSteps, func() {
		best = c.simplify(f)
		best = c.present(f)
	})
	return c.write(best).node
}

// present simplifies the result of a search, and names each function as reads best: normcdf(x) for
// (1 + erf(x/sqrt(2)))/2.
func (c *calc) present(f *form) *form {
	best := c.simplify(f)
	if len(best.parts(isCall)) < len(f.parts(isCall)) {
		f = best
	}
	tried := map[*form]bool{}
	for {
		part := f.find(func(g *form) bool { return isCall(g) && !tried[g] })
		if part == nil {
			return best
		}
		tried[part] = true
		before := f
		for _, synonym := range c.synonyms(part) {
			renamed := c.replace(before, part, synonym)
			if g := c.simplify(renamed); c.cost(g) < c.cost(best) {
				f, best = renamed, g
			}
		}
	}
}

// synonyms returns other ways to write a call.
func (c *calc) synonyms(f *form) []*form {
	y := f.args[len(f.args)-1]
	switch f.op {
	case "erf":
		z := c.mul(c.sqrt(c.two), y)
		return []*form{
			c.sub(c.times(2, c.call("normcdf", z)), c.one), c.sub(c.one, c.times(2, c.call("normcdf", c.neg(z)))),
			c.sub(c.one, c.call("erfc", y)), c.sub(c.call("erfc", c.neg(y)), c.one),
		}
	case "erfinv":
		quantile := func(y *form) *form { return c.div(c.call("norminv", c.mul(c.half, c.add(c.one, y))), c.sqrt(c.two)) }
		return []*form{quantile(y), c.neg(quantile(c.neg(y)))}
	case "log":
		// x - log(1 + exp(x)) is -log(1 + exp(-x)), which does not cancel.
		if z := c.exponentOf(y.terms()[len(y.terms())-1], c.e); y.kind == sum && z.varies {
			return []*form{c.add(z, c.log(c.expand(c.mul(y, c.exp(c.neg(z))))))}
		}
	case "gammainc":
		return []*form{c.sub(c.one, c.call("gammaincc", f.args...))}
	case "betainc":
		return []*form{c.sub(c.one, c.call("betainc", f.args[1], f.args[0], c.sub(c.one, y)))}
	case "beta":
		return []*form{c.betaByGamma(f.args[0], y)}
	case "gamma":
		below := c.sub(y, c.one)
		return []*form{c.div(c.call("gamma", c.add(y, c.one)), y), c.mul(below, c.call("gamma", below))}
	}
	return nil
}
