package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/group"
)

// section is a part of the report for people. It has either blocks or notes.
type section struct {
	title    string
	severity wording.Severity
	blocks   []block
	notes    []note
}

// block is a heading that names one or more roles, and the lines that all of them have.
type block struct {
	roles []label
	// what ends the heading, as in: Role "a" is updated.
	what          verb
	gains, losses []line
}

type verb struct{ one, many string }

// label names a role in a heading. A list of roles shows the address only of one whose name is ambiguous.
type label struct {
	name, address string
	isAmbiguous   bool
}

var verbs = map[planfile.Action]verb{
	planfile.Create: {"is created", "are created"},
	planfile.Update: {"is updated", "are updated"},
	planfile.Delete: {"is deleted", "are deleted"},
	planfile.Import: {"is imported", "are imported"},
}

var renameVerbs = map[planfile.Action]verb{
	planfile.Create: {"is created by a rename", "are created by renames"},
	planfile.Delete: {"is deleted by a rename", "are deleted by renames"},
}

var driftVerbs = map[planfile.Action]verb{
	planfile.Create: {"was made outside this code", "were made outside this code"},
	planfile.Update: {"was changed by hand", "were changed by hand"},
	planfile.Delete: {"was deleted by hand", "were deleted by hand"},
}

// sections has the report in the order in which to read it. A critical or high gain that was made by hand and is kept
// stands both at the top and among the changes made by hand.
func (r *Report) sections() []section {
	all := []section{
		{title: "Critical gains", severity: wording.Critical, blocks: r.blocks(wording.Critical)},
		{title: "High gains", severity: wording.High, blocks: r.blocks(wording.High)},
		{title: "Changes made by hand", blocks: r.driftBlocks()},
		{title: "Notes", notes: r.allNotes()},
		{title: "Other changes", blocks: r.blocks(wording.Normal)},
	}
	if !slices.ContainsFunc(all[:len(all)-1], func(s section) bool { return len(s.blocks) > 0 }) {
		all[len(all)-1].title = "Changes"
	}
	return slices.DeleteFunc(all, func(s section) bool { return len(s.blocks)+len(s.notes) == 0 })
}

// blocks has the lines of one severity.
func (r *Report) blocks(severity wording.Severity) []block {
	hasIt := func(l line) bool { return l.Severity == severity && l.remains() }
	var blocks []block
	for _, one := range r.roles {
		what := verbs[one.Action]
		if one.Renamed {
			what = renameVerbs[one.Action]
		}
		blocks = append(blocks, r.blockOf(one, what, hasIt))
	}
	for _, one := range r.drift {
		if severity > wording.Normal {
			// A loss is never more than normal, so this has only gains.
			blocks = append(blocks, r.blockOf(one, driftVerb(one, true), hasIt))
		}
	}
	return joined(slices.DeleteFunc(blocks, block.isEmpty))
}

// driftBlocks has for each role a block of what the plan keeps, and one of what it undoes.
func (r *Report) driftBlocks() []block {
	var blocks []block
	for _, one := range r.drift {
		for _, isKept := range []bool{true, false} {
			hasIt := func(l line) bool { return l.remains() == isKept }
			b := r.blockOf(one, driftVerb(one, isKept), hasIt)
			if !b.isEmpty() || (isKept && one.Action == planfile.Create) {
				blocks = append(blocks, b)
			}
		}
	}
	return joined(blocks)
}

func driftVerb(one role, isKept bool) verb {
	ending := ", and the plan undoes this"
	if isKept {
		ending = ", and the plan keeps this"
	}
	v := driftVerbs[one.Action]
	return verb{v.one + ending, v.many + ending}
}

// blockOf has those lines of one role that pass a test.
func (r *Report) blockOf(one role, what verb, test func(line) bool) block {
	return block{roles: []label{r.labelOf(one)}, what: what, gains: where(one.Gains, test), losses: where(one.Losses, test)}
}

func (b block) isEmpty() bool {
	return len(b.gains)+len(b.losses) == 0
}

func (r *Report) labelOf(one role) label {
	isAmbiguous := len(r.addresses[one.Name]) > 1 || !isName(one.Name)
	return label{one.Name, one.Address, isAmbiguous}
}

func isName(name string) bool { return name != sensitive && name != unknown }

// joined makes one block of those that say the same. The worst come first: by severity, then certain gains, uncertain
// ones and losses. Among equals, a change to few roles comes before one to many, as it is the easier to miss.
func joined(blocks []block) (distinct []block) {
	wordsOf := func(b block) string { return fmt.Sprintf("%q %q", b.what.one, b.texts()) }
	for _, alike := range group.By(blocks, wordsOf) {
		first := alike[0]
		for _, b := range alike[1:] {
			first.roles = append(first.roles, b.roles...)
		}
		distinct = append(distinct, first)
	}
	slices.SortStableFunc(distinct, func(x, y block) int {
		return cmp.Or(cmp.Compare(worst(y.gains), worst(x.gains)), cmp.Compare(x.rank(), y.rank()), cmp.Compare(len(x.roles), len(y.roles)))
	})
	return distinct
}

func (b block) texts() (texts []string) {
	for _, gain := range b.gains {
		texts = append(texts, "+ "+gain.Text+gain.remark())
	}
	for _, loss := range b.losses {
		texts = append(texts, "- "+loss.Text)
	}
	return texts
}

func (b block) rank() int {
	switch {
	case slices.ContainsFunc(b.gains, isCertain):
		return 0
	case len(b.gains) > 0:
		return 1
	}
	return 2
}

func isCertain(l line) bool { return l.Certain }

// heading names up to mostRoles of the roles, and counts the others. Each format quotes names and addresses in its own way.
func (b block) heading(mostRoles int, quoteName, quoteAddress func(string) string) string {
	spell := func(l label, withAddress bool) (name, address string) {
		name = l.name
		if isName(name) {
			name = quoteName(name)
		}
		if withAddress && l.address != "" {
			address = " (" + quoteAddress(l.address) + ")"
		}
		return name, address
	}
	if len(b.roles) == 1 {
		name, address := spell(b.roles[0], true)
		return "Role " + name + address + " " + b.what.one
	}
	var names []string
	for _, l := range b.roles[:min(len(b.roles), mostRoles)] {
		name, address := spell(l, l.isAmbiguous)
		names = append(names, name+address)
	}
	heading := fmt.Sprintf("%d roles %s: %s", len(b.roles), b.what.many, strings.Join(names, ", "))
	if more := len(b.roles) - len(names); more > 0 {
		heading += fmt.Sprintf(" and %d more", more)
	}
	return heading
}
