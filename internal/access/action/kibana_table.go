package action

import (
	"encoding/binary"
	"maps"
	"slices"
	"sync/atomic"

	"terraform-provider-kibana/internal/kibana"
)

// kibanaTable holds a server's actions as Sets. The zero table lists nothing.
type kibanaTable struct {
	of      *kibana.Actions
	inSpace map[KibanaPrivilege]Set
	// global holds the base privileges for every space, by name.
	global map[string]Set
	count  int
}

// latestTable caches the last table, so that tens of thousands of actions are not read again for each role. One entry
// is enough, since a process speaks to one server.
var latestTable atomic.Pointer[kibanaTable]

func tableOf(actions *kibana.Actions) *kibanaTable {
	if actions == nil || len(actions.Space) == 0 || len(actions.Global) == 0 {
		return &kibanaTable{}
	}
	if table := latestTable.Load(); table != nil && table.of == actions {
		return table
	}

	lists := map[KibanaPrivilege][]string{}
	for name, list := range actions.Space {
		lists[KibanaPrivilege{Name: name}] = list
	}
	for feature, privileges := range actions.Features {
		for name, list := range privileges {
			lists[KibanaPrivilege{Feature: feature, Name: name}] = list
		}
	}
	inSpace := slices.Collect(maps.Values(lists))
	global := slices.Collect(maps.Values(actions.Global))
	numbers, count := numberKinds(inSpace, global)
	setOf := func(list []string) Set {
		set := Set{}
		for _, name := range list {
			if number, ok := numbers[name]; ok {
				set.Add(number)
			}
		}
		return set
	}

	table := &kibanaTable{of: actions, inSpace: map[KibanaPrivilege]Set{}, global: map[string]Set{}, count: count}
	for p, list := range lists {
		table.inSpace[p] = setOf(list)
	}
	for name, list := range actions.Global {
		table.global[name] = setOf(list)
	}
	latestTable.Store(table)
	return table
}

// numberKinds numbers the actions. Actions that belong to exactly the same privileges share a number, which leaves only
// some hundreds of numbers.
//
// An action that belongs only to a base privilege for every space gets no number. It needs none: that privilege already
// differs from all others, as the only one to cover future features in future spaces.
func numberKinds(inSpace, global [][]string) (numbers map[string]int, count int) {
	holders := map[string][]byte{}
	for i, list := range slices.Concat(inSpace, global) {
		for _, name := range list {
			if i < len(inSpace) || holders[name] != nil {
				holders[name] = binary.AppendUvarint(holders[name], uint64(i))
			}
		}
	}
	numbers = make(map[string]int, len(holders))
	kinds := map[string]int{}
	for name, kind := range holders {
		if _, ok := kinds[string(kind)]; !ok {
			kinds[string(kind)] = len(kinds)
		}
		numbers[name] = kinds[string(kind)]
	}
	return numbers, len(kinds)
}
