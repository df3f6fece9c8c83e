package pattern

import (
	"encoding/binary"
	"slices"
)

// automaton has a state for each derivative of a set. State 0 is None, and state 1 the set itself.
type automaton struct {
	accepts []bool
	moves   [][]move
}

type move struct {
	span
	to int
}

// Canonical gives bytes that are equal for two sets exactly if they have the same strings, in any Algebra: those of the
// set's minimal automaton. It reports false if that is undecided.
func (a *Algebra) Canonical(s Set) ([]byte, bool) {
	if a.nodes[s].opaque {
		return nil, false
	}
	defer a.begin(questionBudget)()
	m := a.automatonOf(s)

	// This minimises the automaton. All states start in one class, and a class is split until its states agree on
	// whether they accept, and on the class to which each character leads.
	classes := make([]int, len(m.moves))
	for count := 0; ; {
		numbers := map[string]int{}
		next := make([]int, len(classes))
		for state := range classes {
			text := m.spell(nil, state, classes, func(class int) int { return class })
			if _, ok := numbers[string(text)]; !ok {
				numbers[string(text)] = len(numbers)
			}
			next[state] = numbers[string(text)]
			a.work += 1 + len(m.moves[state])/8
		}
		classes = next
		if a.isOverBudget() {
			return nil, false
		}
		if len(numbers) == count {
			break
		}
		count = len(numbers)
	}

	// The classes are renumbered in the order in which they are reached from the start, so that the bytes do not depend
	// on how the set was written.
	var text []byte
	reached := []int{classes[1]}
	for i := 0; i < len(reached); i++ {
		text = m.spell(text, slices.Index(classes, reached[i]), classes, func(class int) int {
			if !slices.Contains(reached, class) {
				reached = append(reached, class)
			}
			return slices.Index(reached, class)
		})
	}
	return text, true
}

func (a *Algebra) automatonOf(s Set) (m automaton) {
	states := []Set{None, s}
	numbers := map[Set]int{s: 1}
	numbers[None] = 0
	for i := 0; i < len(states); i++ {
		var moves []move
		for _, first := range a.firsts(states[i]) {
			next := a.derive(states[i], first.lo)
			if _, ok := numbers[next]; !ok {
				numbers[next] = len(states)
				states = append(states, next)
			}
			moves = append(moves, move{first, numbers[next]})
		}
		m.accepts = append(m.accepts, a.nodes[states[i]].nullable)
		m.moves = append(m.moves, moves)
	}
	return m
}

// spell appends a description of a state to text: whether it accepts, and the class to which each run of characters
// leads. Runs that lead to the class of None are left out.
func (m automaton) spell(text []byte, state int, classes []int, number func(class int) int) []byte {
	runs := make([]move, 0, 16)
	for _, one := range m.moves[state] {
		class := classes[one.to]
		last := len(runs) - 1
		switch {
		case class == classes[0]:
		case last >= 0 && runs[last].to == class && runs[last].hi+1 == one.lo:
			runs[last].hi = one.hi
		default:
			runs = append(runs, move{one.span, class})
		}
	}
	header := 2 * len(runs)
	if m.accepts[state] {
		header++
	}
	text = binary.AppendUvarint(text, uint64(header))
	for _, run := range runs {
		for _, value := range [...]int{int(run.lo), int(run.hi), number(run.to)} {
			text = binary.AppendUvarint(text, uint64(value))
		}
	}
	return text
}
