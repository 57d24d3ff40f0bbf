package sampler

// Variable returns the name of the formula's variable, or "x" if the values have no name.
func (d *Distribution) Variable() string {
	if d.problem == nil || d.problem.form == formQuantile {
		return "x"
	}
	return d.problem.variable
}
