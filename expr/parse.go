package expr

import "errors"

// parseTemplate reads a formula of the function table.
func parseTemplate(string) (*Node, error) { return nil, errors.ErrUnsupported }
