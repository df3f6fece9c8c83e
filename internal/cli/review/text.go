package review

import (
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/cli/output"
	"terraform-provider-kibana/internal/text/printable"
)

// width is that at which a list of roles is wrapped.
const width = 110

// Text is the report for a terminal or a log. Nothing is cut from it.
func (r *Report) Text(paint output.Painter) string {
	var out strings.Builder
	first := r.verdict() + "."
	if r.environment != "" {
		first = printable.Line(r.environment) + ": " + first
	}
	fmt.Fprintln(&out, paint(output.Bold, first))
	for _, s := range r.sections() {
		fmt.Fprintf(&out, "\n%s\n", paint(output.Bold, s.title))
		for _, n := range s.notes {
			fmt.Fprintf(&out, "  %s\n", n.spell(printable.Line))
		}
		for _, b := range s.blocks {
			fmt.Fprintf(&out, "  %s\n", wrapped(b.heading(len(b.roles), strconv.Quote, printable.Line)))
			for _, gain := range b.gains {
				fmt.Fprintf(&out, "    %s\n", paint(output.StyleOf(gain.Line, output.Green), "+ "+gain.Text)+gain.remark())
			}
			for _, loss := range b.losses {
				fmt.Fprintf(&out, "    %s\n", paint(output.Red, "- "+loss.Text))
			}
		}
	}
	return out.String()
}

// wrapped breaks a heading between the roles that it lists.
func wrapped(heading string) string {
	var lines []string
	for _, part := range strings.SplitAfter(heading, `", `) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(part) <= width {
			lines[last] += part
		} else {
			lines = append(lines, part)
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n  "), " \n", "\n")
}
