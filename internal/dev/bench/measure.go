//go:build unix

package main

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"time"

	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/dev/tfcli"
	"terraform-provider-kibana/internal/provider"
)

type bench struct {
	cli, provider string
	// self is this program.
	self  string
	plans int
}

type measurement struct {
	step     string
	wall     time.Duration
	requests int
	// providerCPU is the sum over the provider's processes, and providerPeak, in bytes, the most that one held.
	providerCPU  time.Duration
	providerPeak int64
	cliCPU       time.Duration
}

// measure creates the case's roles once. It then plans with the baseline, the provider and each variant in turn, so
// that a slow spell falls on all alike, and gives the plan of each with the median wall time.
func (b bench) measure(ctx context.Context, c benchCase) (create measurement, plans []measurement, err error) {
	sim := kibanasim.New(kibanasim.Config{Latency: c.latency})
	server := httptest.NewServer(sim)
	defer server.Close()
	dir, err := os.MkdirTemp("", "terraform-provider-kibana-bench")
	if err != nil {
		return create, nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	folder, err := b.prepare(dir, c.config, server.URL)
	if err != nil {
		return create, nil, err
	}

	step := func(v variant, args ...string) (measurement, error) {
		sim.ClearRequests()
		varied := tfcli.Folder{Dir: folder.Dir, Env: maps.Clone(folder.Env)}
		maps.Copy(varied.Env, v.env)
		m, err := b.timed(ctx, varied, args)
		m.step, m.requests = v.name, len(sim.Requests())
		return m, err
	}
	create, err = step(variant{name: "create"}, "apply", "-auto-approve", "-no-color")
	if err != nil {
		return create, nil, err
	}
	variants := append([]variant{baseline(b.self), {name: "plan"}}, c.variants...)
	runs := make([][]measurement, len(variants))
	for range b.plans {
		for i, v := range variants {
			// With -detailed-exitcode, a plan that has changes fails.
			m, err := step(v, "plan", "-detailed-exitcode", "-no-color")
			if err != nil {
				return create, nil, err
			}
			runs[i] = append(runs[i], m)
		}
	}
	for _, run := range runs {
		slices.SortFunc(run, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
		plans = append(plans, run[len(run)/2])
	}
	return create, plans, nil
}

// prepare writes the configuration, and puts this program in the provider's place to meter it.
func (b bench) prepare(dir, config, url string) (folder tfcli.Folder, err error) {
	binary, err := filepath.Abs(b.provider)
	if err != nil {
		return folder, err
	}
	folder, err = tfcli.New(dir)
	if err != nil {
		return folder, err
	}
	folder.Connect(url, kibanasim.Username, kibanasim.Password)
	folder.Env[providerVariable], folder.Env[usageVariable] = binary, filepath.Join(dir, "usage")
	overrides, err := tfcli.Overrides(filepath.Join(dir, "plugins"), b.self, provider.Address)
	return folder, errors.Join(err, folder.Configure(overrides), folder.Write("main.tf", config))
}

func (b bench) timed(ctx context.Context, folder tfcli.Folder, args []string) (measurement, error) {
	usageFile := folder.Env[usageVariable]
	if err := os.WriteFile(usageFile, nil, 0o600); err != nil {
		return measurement{}, err
	}
	result, err := folder.Expect(ctx, 0, b.cli, args...)
	if err != nil {
		return measurement{}, err
	}
	// The CLI's figure includes the processes that it waited for, which are subtracted.
	m := measurement{wall: result.Wall, cliCPU: result.CPU}
	usages, err := readUsages(usageFile)
	for _, u := range usages {
		m.providerCPU += u.CPU
		m.providerPeak = max(m.providerPeak, u.Peak)
		m.cliCPU -= u.CPU + u.MeterCPU
	}
	return m, err
}
