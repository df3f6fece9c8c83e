// Package parallel spreads work that only computes over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// maxWorkers bounds the memory that the calls hold together.
const maxWorkers = 4

// Map gives f of each item, in the items' order.
func Map[In, Out any](items []In, f func(In) Out) []Out {
	var (
		results = make([]Out, len(items))
		taken   atomic.Int64
		workers sync.WaitGroup
	)
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			for n := taken.Add(1); n <= int64(len(items)); n = taken.Add(1) {
				results[n-1] = f(items[n-1])
			}
		})
	}
	workers.Wait()
	return results
}
