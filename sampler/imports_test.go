package sampler_test

import (
	"os/exec"
	"strings"
	"testing"
)

// A program that only draws should not pay for the command's dependencies.
func TestLinksNothingOfTheCommand(t *testing.T) {
	listed, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil || !strings.Contains(string(listed), "/variate/expr\n") {
		t.Fatalf("cannot list the dependencies: %v", err)
	}
	for path := range strings.FieldsSeq(string(listed)) {
		for _, unwanted := range []string{"spf13/", "yaml", "parquet", "gonum.org/v1/plot", "/internal/chart", "/internal/output"} {
			if strings.Contains(path, unwanted) {
				t.Errorf("importing sampler links %s", path)
			}
		}
	}
}
