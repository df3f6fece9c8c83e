package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-kibana/internal/dev/acctest"
	"terraform-provider-kibana/internal/dev/kibanasim"
	"terraform-provider-kibana/internal/dev/mirror"
)

// The guide is followed block by block. A second simulator stands in for the real Kibana.
var _ = runWith("guides/getting-started", func(e example) {
	home := e.t.TempDir()
	realKibana := acctest.NewSimulator(e.t, kibanasim.Config{})
	toRealKibana := strings.NewReplacer("https://kibana.example.com", realKibana.URL,
		"KIBANA_API_KEY=...", "KIBANA_USERNAME="+realKibana.Username+" KIBANA_PASSWORD="+realKibana.Password)
	e.must(os.Remove(filepath.Join(e.Dir, "versions.tf")))

	var printed string
	blocks := regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(read(e.t, root+"/docs/guides/getting-started.md"), -1)
	for _, block := range blocks {
		switch language, text := block[1], block[2]; {
		case strings.HasPrefix(text, "make install\n"):
			e.install(home)
		case language == "terraform":
			e.Write("main.tf", text)
		case language == "diff":
			removed, added, _ := strings.Cut(strings.TrimPrefix(text, "-"), "\n+")
			e.Write("main.tf", strings.Replace(read(e.t, e.Dir+"/main.tf"), removed+"\n", added, 1))
		case language == "shell":
			printed = e.shell(home, toRealKibana.Replace(text))
		case !strings.Contains(printed, text):
			e.t.Errorf("the guide shows\n%s\nand the commands printed\n%s", text, printed)
		}
	}
	for _, backend := range []*acctest.Backend{e.backend, realKibana} {
		if role, _ := backend.GetRole(e.t, "analyst"); !strings.Contains(string(role), "orders-*") {
			e.t.Errorf("got the role %s", role)
		}
	}
})

// install does what make install does, with the binary that the tests have built.
func (e example) install(home string) {
	pkg, err := mirror.Load(acctest.Binary(e.t), "0.0.1")
	e.must(err)
	_, err = pkg.Place(filepath.Join(home, ".terraform.d", "plugins"))
	e.must(err)
	e.must(os.Symlink(acctest.CLI(e.t), home+"/terraform"))
	e.must(os.Symlink(acctest.Binary(e.t), home+"/terraform-provider-kibana"))
}

// shell runs a script as a user who has no CLI configuration, and answers yes.
func (e example) shell(home, script string) string {
	command := e.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", script)
	command.Env = append(command.Env, "TF_CLI_CONFIG_FILE=", "TF_INPUT=true", "HOME="+home, "PATH="+home+":"+os.Getenv("PATH"))
	command.Stdin = strings.NewReader("yes\n")
	output, err := command.CombinedOutput()
	if err != nil {
		e.t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}
