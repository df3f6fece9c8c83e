package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/group"
	"terraform-provider-kibana/internal/text/english"
)

// maxListed is how many names a note has.
const maxListed = 10

// finding is one thing to note of a role, or of several that are held together.
type finding struct {
	kind findingKind
	// role is quoted, and "" for several. The text follows it.
	role, text string
}

type findingKind uint8

const (
	idlePattern findingKind = iota
	deprecatedID
	emptyDiscover
	noAlerts
	otherAlerts
	hiddenFeature
	loneSubFeature
)

// notesOf makes one note of each kind, and puts the rare ones first.
func notesOf(findings []finding) (notes []string) {
	kinds := group.By(findings, func(f finding) findingKind { return f.kind })
	slices.SortStableFunc(kinds, func(x, y []finding) int { return cmp.Compare(len(x), len(y)) })
	for _, ofKind := range kinds {
		var sentences []string
		byText := group.By(ofKind, func(f finding) string { return f.text })
		for _, same := range byText[:min(len(byText), maxListed)] {
			sentences = append(sentences, rolesOf(same)+": "+same[0].text)
		}
		if rest := slices.Concat(byText[len(sentences):]...); len(rest) > 0 {
			sentences = append(sentences, fmt.Sprintf("There is more of this kind for %s: name a role to see it.", strings.ToLower(rolesOf(rest)[:1])+rolesOf(rest)[1:]))
		}
		notes = append(notes, strings.Join(sentences, " "))
	}
	return notes
}

func rolesOf(findings []finding) string {
	var names []string
	for _, same := range group.By(findings, func(f finding) string { return f.role }) {
		names = append(names, same[0].role)
	}
	switch {
	case names[0] == "":
		return "These roles"
	case len(names) == 1:
		return "Role " + names[0]
	}
	return "Roles " + english.Some(names, maxListed)
}

// noteEach adds each text once.
func noteEach(answer *report.Report, texts []string) {
	for _, same := range group.By(texts, func(text string) string { return text }) {
		answer.Note("%s", same[:1])
	}
}

// quoted leaves what stands for a name as it is.
func quoted(names []string) (all []string) {
	for _, name := range names {
		if name != report.Sensitive {
			name = strconv.Quote(name)
		}
		all = append(all, name)
	}
	return all
}

func quotedList(names []string) string { return english.Some(quoted(names), maxListed) }
