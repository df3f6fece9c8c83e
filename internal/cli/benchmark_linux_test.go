package cli_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
)

// largeCompany has 5,000 users of two roles each, and 20,000 keys. No two have the same access, so a cache cannot help.
func largeCompany(b *testing.B) *acctest.Backend {
	b.Helper()
	const users, keys = 5000, 20_000
	backend := acctest.NewSimulator(b, kibanasim.Config{})
	inElasticsearch := func(team int) string {
		return fmt.Sprintf(`"team-%d":%s`, team, strings.TrimPrefix(strings.Split(teamGrants(team, false), `,"kibana"`)[0], `"elasticsearch":`))
	}
	for team := range benchmarkRoles {
		backend.PutRole(b, fmt.Sprint("team-", team), "{"+teamGrants(team, false)+"}")
	}
	teamsOf := func(user int) (first, second int) {
		return user % benchmarkRoles, (user + 1 + user/benchmarkRoles) % benchmarkRoles
	}
	for user := range users {
		first, second := teamsOf(user)
		seed(b, backend, "user", fmt.Sprint("u", user), fmt.Sprintf(`{"roles":["team-%d","team-%d"]}`, first, second))
	}
	for key := range keys {
		first, second := teamsOf(key % users)
		seed(b, backend, "api_key", strconv.Itoa(key), fmt.Sprintf(`{"name":"k%d","username":"u%d","realm_type":"native","limited_by":[{%s,%s}],`+
			`"role_descriptors":{"d":{"indices":[{"names":["logs-%d-app-%[1]d"],"privileges":["read"]}]}}}`, key, key%users, inElasticsearch(first), inElasticsearch(second), first))
	}
	return backend
}

// BenchmarkAuditOfHolders runs the program as a process, so that its memory is its own. The times include the simulator's work.
func BenchmarkAuditOfHolders(b *testing.B) {
	backend := largeCompany(b)
	program, snapshot := acctest.Binary(b), filepath.Join(b.TempDir(), "snapshot.json")
	// The tests' own environment has settings for Go's runtime.
	var env []string
	for name, value := range bothServersOf(backend) {
		env = append(env, name+"="+value)
	}
	for _, c := range []struct{ args, want string }{
		{"snapshot -o SNAPSHOT", ""}, {"review -since SNAPSHOT", quiet}, {"who-can -index *", `API key "k19999"`}, {"who-can -index logs-7-*", `User "u7"`},
		{"who-can -index sales-* -field customer.email", `Role "viewer"`}, {"what-can", `Role "team-7"`}, {"what-can -user u7", `User "u7"`},
	} {
		b.Run(c.args, func(b *testing.B) {
			args := append(strings.Fields(c.args), "-elasticsearch")
			if at := slices.Index(args, "SNAPSHOT"); at >= 0 {
				args[at] = snapshot
			}
			for b.Loop() {
				backend.Sim.ClearRequests()
				command := exec.CommandContext(b.Context(), program, args...)
				command.Env = env
				got, peak, err := runMetered(command)
				if err != nil || !strings.Contains(got, c.want) {
					b.Fatalf("%v: %.2000s", err, got)
				}
				b.ReportMetric(float64(len(backend.Sim.Requests())), "requests")
				b.ReportMetric(float64(peak>>10), "peak-MiB")
			}
		})
	}
}

// runMetered gives a program's output, and the most KiB that it held. The figure of rusage would count this process too.
func runMetered(command *exec.Cmd) (output string, peak int, err error) {
	var text strings.Builder
	command.Stdout, command.Stderr = &text, &text
	if err := command.Start(); err != nil {
		return "", 0, err
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			return text.String(), peak, err
		case <-time.After(10 * time.Millisecond):
			// A process that has just ended has no such line.
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			if _, rest, isThere := strings.Cut(string(status), "VmHWM:"); isThere {
				_, _ = fmt.Sscan(rest, &peak)
			}
		}
	}
}
