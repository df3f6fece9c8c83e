package space

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
)

// findings collects the diagnostics of the checks. As for roles, each detail starts with its attribute.
type findings struct {
	diag.Diagnostics
}

func (f *findings) fail(attribute, summary, format string, args ...any) {
	f.AddAttributeError(path.Root(attribute), summary, attribute+": "+fmt.Sprintf(format, args...))
}

func (f *findings) warn(attribute, summary, format string, args ...any) {
	f.AddAttributeWarning(path.Root(attribute), summary, attribute+": "+fmt.Sprintf(format, args...))
}
