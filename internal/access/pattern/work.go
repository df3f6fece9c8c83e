package pattern

// Work is counted in units that each take a few bytes and some tens of nanoseconds, so the limits bound both memory and
// time, and give the same answers on every machine.
const (
	// nodeCost is the work of remembering a new set.
	nodeCost = 6
	// A question is given up past questionLimit. Work past easyLimit also counts toward hardLimit, after which only easy
	// questions are answered: a few hard patterns do not spoil the answers about the others.
	easyLimit     = 3_000
	questionLimit = 400_000
	hardLimit     = 3_000_000
	// Past totalLimit no pattern is parsed, and no question that needs a search is answered.
	totalLimit = 8_000_000
)

// budget counts an Algebra's work.
type budget struct {
	work, hardWork int
	// deadline is the work at which the present question is given up.
	deadline int
}

// Spend counts work that the caller does with the sets, so that one limit covers a whole task.
func (b *budget) Spend(work int) {
	b.work += work
}

// IsExhausted reports that the work limit is reached. The caller then leaves what remains undecided.
func (b *budget) IsExhausted() bool {
	return b.work > totalLimit
}

// begin starts a question, and gives the function that ends it. A question may ask others, which share its deadline.
func (b *budget) begin(allowed int) (end func()) {
	if b.deadline != 0 {
		return func() {}
	}
	start := b.work
	if b.hardWork > hardLimit {
		allowed = easyLimit
	}
	b.deadline = min(start+allowed, totalLimit)
	return func() {
		b.hardWork += max(b.work-start-easyLimit, 0)
		b.deadline = 0
	}
}

// isOverdue reports that the present question must be given up. What was worked out since then may be wrong.
func (b *budget) isOverdue() bool {
	return b.work > b.deadline
}
