package review

import (
	"fmt"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/text/printable"
)

const (
	// maxMarkdown is in bytes, so it holds however characters are counted. GitHub refuses a comment over 65,536.
	maxMarkdown = 60_000
	// These are parts of maxMarkdown: for the notes, for the verdict and the words on what is cut, and for one list.
	maxNotes, reserved, maxList = 8_000, 600, 12_000

	// A longer list of gains is folded from here on, and a longer list of losses wholly.
	maxOpenGains, maxOpenLosses = 20, 5
	// maxSpan is in characters.
	maxSpan = 500
)

// Markdown is the report for a pull request's comment. Room goes first to critical gains, then notes, gains and losses.
func (r *Report) Markdown() string {
	roles := r.ranked()
	var notes []string
	for _, n := range r.notes {
		notes = append(notes, "- "+n.spell(code)+"\n")
	}
	noteList := section("Notes", notes, maxNotes)
	top := section("Critical gains", criticalItems(roles), maxMarkdown-reserved-len(noteList)) + noteList

	room := maxMarkdown - reserved - len(top)
	body, shown := rolesWithin(roles, room, true)
	cut := ""
	if shown < len(roles) {
		// The losses of one role must not push out the gains of another.
		withoutLosses, more := rolesWithin(roles, room, false)
		if roles[shown].rank() != rankLoses {
			body, shown, cut = withoutLosses, more, " Losses are only counted."
		}
		cut = "\n**Cut to fit a comment.**" + cut + leftOut(roles[shown:]) + " For all of it, run `review -format text`.\n"
	}
	return "### " + r.verdict() + "\n" + cut + top + body
}

func criticalItems(roles []role) []string {
	var critical, undecided []string
	for _, one := range roles {
		who := one.Name
		if !one.isNamed() {
			who = one.Address
		}
		for _, gain := range one.Gains {
			switch {
			case gain.Critical:
				critical = append(critical, fmt.Sprintf("- Role %s gains %s\n", code(who), code(gain.Text)))
			case gain.MayBeCritical:
				undecided = append(undecided, fmt.Sprintf("- Undecided: role %s gains %s\n", code(who), code(gain.Text)))
			}
		}
	}
	return append(critical, undecided...)
}

func leftOut(roles []role) string {
	if len(roles) == 0 {
		return ""
	}
	gaining := 0
	for _, one := range roles {
		if len(one.Gains) > 0 {
			gaining++
		}
	}
	return fmt.Sprintf(" Not shown: %s, %d with gains.", count(len(roles), "role", "roles"), gaining)
}

// rolesWithin spells the first roles, as many as fit.
func rolesWithin(roles []role, room int, withLosses bool) (text string, shown int) {
	var out strings.Builder
	for _, one := range roles {
		part := one.markdown(withLosses)
		if out.Len()+len(part) > room {
			break
		}
		out.WriteString(part)
		shown++
	}
	return out.String(), shown
}

func (r role) markdown(withLosses bool) string {
	gains, losses := items("**Gains**", r.Gains), items("Loses", r.Losses)
	open := min(len(gains), maxOpenGains)
	list, folded := within(gains[:open], maxList), fold(count(len(gains)-open, "more gain", "more gains"), gains[open:])
	switch summary := count(len(losses), "loss", "losses"); {
	case len(losses) == 0:
	case !withLosses:
		list += "- " + summary + ", not shown\n"
	case len(losses) > maxOpenLosses:
		folded += fold(summary, losses)
	default:
		list += within(losses, maxList)
	}
	if list != "" {
		list = "\n" + list
	}
	return fmt.Sprintf("\n#### %s (%s)\n%s%s", r.heading(code), code(r.Address), list, folded)
}

func items(verb string, grants []wording.Line) []string {
	lines := make([]string, len(grants))
	for i, grant := range grants {
		lines[i] = "- " + verb + " " + code(grant.Text) + "\n"
	}
	return lines
}

func section(title string, lines []string, room int) string {
	if len(lines) == 0 {
		return ""
	}
	return "\n#### " + title + "\n\n" + within(lines, room)
}

func fold(summary string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return "\n<details><summary>" + summary + "</summary>\n\n" + within(lines, maxList) + "\n</details>\n"
}

// within joins the first items of a list, as many as fit, and counts the rest.
func within(lines []string, room int) string {
	var out strings.Builder
	for i, line := range lines {
		if out.Len()+len(line) > room {
			fmt.Fprintf(&out, "- **%d more, not shown.** For all, run `review -format text`.\n", len(lines)-i)
			break
		}
		out.WriteString(line)
	}
	return out.String()
}

// code makes a code span. Escapes would not do: GitHub finds mentions, references, links and emoji in escaped text.
func code(text string) string {
	text, rest := printable.Line(text), ""
	if runes := []rune(text); len(runes) > maxSpan {
		text, rest = string(runes[:maxSpan]), " and "+count(len(runes)-maxSpan, "more character", "more characters")
	}
	// The shortest fence that is no run of the text. GitHub takes none that is longer than 80.
	runs := map[string]bool{}
	for _, run := range strings.FieldsFunc(text, func(r rune) bool { return r != '`' }) {
		runs[run] = true
	}
	fence := "`"
	for runs[fence] {
		fence += "`"
	}
	if text == "" || strings.Trim(text, "` ") != text {
		text = " " + text + " "
	}
	return fence + text + fence + rest
}
