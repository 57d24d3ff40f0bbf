package sampler

func (d *Distribution) closedForms() ClosedForms { return ClosedForms{} }
