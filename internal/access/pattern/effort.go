package pattern

import "strings"

// maxEffort is twice the 100,000 units that Elasticsearch lets Lucene spend on one pattern. The margin is there because
// IsPastWorkLimit only estimates Lucene's count.
const maxEffort = 200_000

// IsPastWorkLimit reports a pattern that is past Lucene's own work limit, so that Elasticsearch gives up on it. Like
// Lucene, it counts one unit for each alternative in each state of the pattern's automaton. It is false where it cannot
// tell.
func IsPastWorkLimit(text string) bool {
	// Without a regular expression, only many ? after a * make many states.
	if !strings.HasPrefix(text, "/") && strings.Count(text, "?") < 10 {
		return false
	}
	a := New()
	start, err := a.Parse(text)
	if err != nil {
		return false
	}
	defer a.begin(totalBudget)()
	states := []Set{start}
	seen := map[Set]bool{start: true}
	effort := 0
	for i := 0; i < len(states) && effort <= maxEffort; i++ {
		effort += len(a.operands(states[i], opUnion))
		for _, first := range a.firsts(states[i]) {
			if next := a.derive(states[i], first.lo); !seen[next] {
				seen[next] = true
				states = append(states, next)
			}
		}
	}
	return effort > maxEffort
}
