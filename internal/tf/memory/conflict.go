package memory

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/tf/finding"
)

const (
	summaryShared      = "Two resources manage one object"
	summaryDeletesKept = "Plan deletes an object that another resource keeps"
	summaryRace        = "Plan deletes and creates one object"

	movedAdvice = "If the resource only has a new address, add a moved block from the old one"
)

// plans is what the resources planned so far do with one name.
type plans struct {
	kept, created int
	deleted       bool
	// guarded is set if the resource that keeps the object imports or protects it. No destroy gets that far.
	guarded bool
}

func (p plans) and(more plans) plans {
	return plans{p.kept + more.kept, p.created + more.created, p.deleted || more.deleted, p.guarded || more.guarded}
}

// conflict explains plans that get in each other's way. It is nil if they do not.
func (p plans) conflict(noun, name string) diag.Diagnostic {
	subject := finding.Subject{Noun: noun, Name: name}
	switch {
	case p.deleted && p.kept > 0 && p.guarded:
		return diag.NewErrorDiagnostic(summaryDeletesKept, fmt.Sprintf("One resource would delete %s while another "+
			"keeps or imports it, so it would be gone after the apply. %s, in place of an import block. If the state "+
			"has both addresses, drop the old one with `terraform state rm`.", subject, movedAdvice))
	case p.deleted && p.kept > 0:
		// A destroy starts with an ordinary plan, which a provider cannot tell from any other and an error would end.
		return subject.Warning(summaryDeletesKept, "The state has %s under two addresses. This plan deletes one of them, and "+
			"the %s with it, although the other resource keeps it; it would be gone until the next apply. To keep it, do not "+
			"apply this plan: drop the old address with `terraform state rm`, or with a removed block that has destroy = false.",
			subject, noun)
	case p.kept+p.created > 1:
		return subject.Warning(summaryShared, "More than one resource manages %s, so the apply will fail, or they will "+
			"undo each other's changes. Give each its own %s, or merge them.", subject, noun)
	case p.deleted && p.created > 0:
		return subject.Warning(summaryRace, "One resource deletes %s and another creates it. Terraform may do them in "+
			"either order, and if the create comes first, it fails and the %s is deleted. %s. Otherwise make the two "+
			"changes in separate applies.", subject, noun, movedAdvice)
	}
	return nil
}
