package pattern

// Work is counted in units that each take a few bytes and some tens of nanoseconds, so the budgets bound both memory and
// time, and give the same answers on every machine.
const (
	// nodeCost is the work of remembering a new set.
	nodeCost = 6
	// easyBudget is the work within which a question counts as easy. Work past it also counts toward hardBudget.
	easyBudget = 3_000
	// questionBudget is the work after which one question is given up.
	questionBudget = 400_000
	// hardBudget is shared by all the hard questions. Once it is used up, only easy ones are answered, so that a few
	// hard patterns do not spoil the answers about the others.
	hardBudget = 3_000_000
	// Past totalBudget no pattern is parsed, and no question that needs a search is answered.
	totalBudget = 8_000_000
)

// budget counts an Algebra's work.
type budget struct {
	work, hardWork int
	// deadline is the work at which the present question is given up.
	deadline int
}

// Spend counts work that the caller does with the sets, so that one work budget covers a whole task.
func (b *budget) Spend(work int) {
	b.work += work
}

// IsExhausted reports that the work budget is used up. The caller then leaves what remains undecided.
func (b *budget) IsExhausted() bool {
	return b.work > totalBudget
}

// begin starts a question, and gives the function that ends it. A question may ask others, which share its deadline.
func (b *budget) begin(allowed int) (end func()) {
	if b.deadline != 0 {
		return func() {}
	}
	start := b.work
	if b.hardWork > hardBudget {
		allowed = easyBudget
	}
	b.deadline = min(start+allowed, totalBudget)
	return func() {
		b.hardWork += max(b.work-start-easyBudget, 0)
		b.deadline = 0
	}
}

// isOverBudget reports that the present question has used up its budget, and must be given up. Whatever was worked out
// after that point may be wrong.
func (b *budget) isOverBudget() bool {
	return b.work > b.deadline
}
