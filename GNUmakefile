# Needs Go, a POSIX shell and GNU make 3.81 or later. Targets have relative names, so the checkout's path may have spaces.
BIN := .bin

# GOOS and GOARCH choose what build and dist make. Everything else has to run on this machine.
TARGET := $(or $(GOOS),$(shell go env GOOS))_$(or $(GOARCH),$(shell go env GOARCH))
override GOOS := $(shell go env GOHOSTOS)
override GOARCH := $(shell go env GOHOSTARCH)
export GOOS GOARCH
EXE := $(if $(filter windows,$(GOOS)),.exe)
PROVIDER := $(BIN)/terraform-provider-kibana$(EXE)
TOFU := $(BIN)/tofu$(EXE)

# Pre-releases are passed over, because init picks one only when a constraint names it.
TAG := $(if $(wildcard .git),$(shell git describe --tags --abbrev=0 --match 'v[0-9]*' --exclude '*-*' 2>/dev/null))
VERSION ?= $(or $(TAG),0.5.0)
override VERSION := $(VERSION:v%=%)

comma := ,
override PLATFORMS := $(sort $(subst /,_,$(subst $(comma), ,$(or $(strip $(PLATFORMS)),$(TARGET)))))
PACKAGES ?= ./...
TEST_FLAGS ?=
BENCH_FLAGS ?=
SIMULATOR_FLAGS ?=
FUZZTIME ?= 3m
export STACK_VERSION ?= 9.5.1
export KIBANA_ACC_PORT ?= 15601

# The CLI is the absolute path in TF_ACC_TERRAFORM_PATH, else one from PATH, else the pinned OpenTofu.
FOUND_CLI := $(or $(TF_ACC_TERRAFORM_PATH),$(shell command -v terraform || command -v tofu))
CLI := $(or $(FOUND_CLI),$(CURDIR)/$(TOFU))
NEED_CLI := $(if $(FOUND_CLI),,$(TOFU))

LDFLAGS := -ldflags '-s -w -X main.version=$(VERSION)'
# The same source and Go release give the same binary on any machine, so a team can share its lock file.
REPRODUCIBLE := CGO_ENABLED=0 GOFLAGS="$$GOFLAGS -trimpath -buildvcs=false"
# $(call compile,OS_ARCH,OUTPUT)
compile = GOOS=$(word 1,$(subst _, ,$(1))) GOARCH=$(word 2,$(subst _, ,$(1))) $(REPRODUCIBLE) go build $(LDFLAGS) -o $(2) .
MIRROR := $(REPRODUCIBLE) go run ./internal/dev/mirror/cmd/mirror -version $(VERSION)
PLATFORM_BINARIES := $(PLATFORMS:%=$(BIN)/platforms/%)
GO_TEST := go test $(PACKAGES) -count=1 -timeout 45m
COMPOSE := docker compose -f internal/dev/acctest/compose.yaml
DOCS_FLAGS := --provider-name kibana --providers-schema $(BIN)/schema.json

# Runs a command when the recipe's line ends, by Ctrl-C too, and keeps the line's exit code.
finally = trap '$(1)' EXIT && trap 'exit 130' HUP INT PIPE TERM

.PHONY: help build install dist demo simulator test test-race test-tofu testacc cover bench fuzz lint fmt generate docs-check vuln clean
.PHONY: $(BIN)/schema.json $(PROVIDER) $(PLATFORM_BINARIES)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-11s %s\n", $$1, $$2 }' GNUmakefile

build: ## Build the provider into .bin/
	$(call compile,$(TARGET),$(BIN)/)

install: $(PROVIDER) ## Put the provider where terraform init and tofu init find it
	@$(MIRROR) install $(PROVIDER)

dist: $(PROVIDER) $(PLATFORM_BINARIES) ## Add this version to dist/, a filesystem and network mirror, for PLATFORMS="linux_amd64 ..."
	@$(MIRROR) pack dist $(PLATFORM_BINARIES)

demo: $(NEED_CLI) ## On a simulated Kibana, show who gains access in a plan and a review, then catch and undo drift
	@echo 'Building the provider and the simulator...'
	@tmp=$$(mktemp -d) && $(call finally,rm -rf "$$tmp") && \
	GOTMPDIR="$$tmp" go build $(LDFLAGS) -o "$$tmp" . ./internal/dev/demo && \
	"$$tmp/demo" -cli "$(CLI)" -provider "$$tmp/$(notdir $(PROVIDER))"

simulator: ## Serve a simulated Kibana until Ctrl-C, and print the variables to export
	@go build -o $(BIN)/ ./internal/dev/kibanasim/cmd/kibanasim
	@exec $(BIN)/kibanasim -env $(SIMULATOR_FLAGS)

test: $(NEED_CLI) ## Run all tests, on the simulator
	KIBANA_ACC_ENDPOINT= TF_ACC_TERRAFORM_PATH="$(CLI)" $(GO_TEST) $(TEST_FLAGS)

test-race: $(NEED_CLI) ## Run all tests with the race detector
	KIBANA_ACC_ENDPOINT= TF_ACC_TERRAFORM_PATH="$(CLI)" $(GO_TEST) -race $(TEST_FLAGS)

test-tofu: $(TOFU) ## Run all tests on the pinned OpenTofu
	KIBANA_ACC_ENDPOINT= TF_ACC_TERRAFORM_PATH="$(CURDIR)/$(TOFU)" $(GO_TEST) $(TEST_FLAGS)

testacc: $(NEED_CLI) ## Run all tests on Elasticsearch and Kibana in Docker
	@{ docker compose version && docker info; } >/dev/null 2>&1 || \
	{ echo 'make testacc needs a running Docker engine and its compose plugin. make test needs neither.' >&2; exit 1; }
	@$(call finally,$(COMPOSE) down -v) && \
	{ $(COMPOSE) up --wait kibana || { $(COMPOSE) logs --tail 50; exit 1; }; } && \
	KIBANA_ACC_ENDPOINT=http://127.0.0.1:$(KIBANA_ACC_PORT) KIBANA_ACC_USERNAME= KIBANA_ACC_PASSWORD= \
	TF_ACC_TERRAFORM_PATH="$(CLI)" $(GO_TEST) $(TEST_FLAGS)

# A provider that runs in a test's process counts. One that the CLI starts as a process of its own does not.
cover: $(NEED_CLI) ## Run all tests, and report how much of the binary's own code they reach
	@mkdir -p $(BIN)
	@product=$$(go list ./... | grep -v /internal/dev/ | paste -s -d , -) && \
	{ KIBANA_ACC_ENDPOINT= TF_ACC_TERRAFORM_PATH="$(CLI)" $(GO_TEST) -coverpkg "$$product" -coverprofile $(BIN)/cover.out $(TEST_FLAGS) \
	>$(BIN)/cover.log 2>&1; status=$$?; sed -e '/^warning: no packages being tested/d' -e 's/coverage: .*//' $(BIN)/cover.log; exit $$status; }
	@go tool cover -html $(BIN)/cover.out -o $(BIN)/cover.html
	@go tool cover -func $(BIN)/cover.out | awk 'END { print $$NF " of statements. $(BIN)/cover.html shows each line." }'

bench: $(PROVIDER) $(NEED_CLI) ## Time plans and applies of many roles, on the simulator
	go run ./internal/dev/bench -cli "$(CLI)" -provider "$(CURDIR)/$(PROVIDER)" $(BENCH_FLAGS)

# go test fuzzes one target at a time. Its list has a package's targets, and then the package's own line.
fuzz: ## Run each fuzz target for FUZZTIME
	@list=$$(go test $(PACKAGES) -list '^Fuzz') || { echo "$$list"; exit 1; }; \
	case "$$list" in *Fuzz*) ;; *) echo 'No fuzz target in $(PACKAGES).' >&2; exit 1;; esac; \
	echo "$$list" | awk '/^Fuzz/ { names[n++] = $$1 } /^ok/ { for (i = 0; i < n; i++) print $$2, names[i]; n = 0 }' | \
	while read -r package name; do \
	  echo "$$name in $$package" && go test "$$package" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 5s $(TEST_FLAGS) || exit; \
	done

lint: $(BIN)/golangci-lint $(BIN)/actionlint $(BIN)/compose-spec docs-check ## Check the code, go.mod, workflows, compose file and docs
	go vet ./...
	$(BIN)/golangci-lint run
	go mod tidy -diff
	@# This actionlint is older than the key queue.
	$(BIN)/actionlint -ignore 'unexpected key "queue"' .github/workflows/*.yml examples/guides/gitops/*.yml
	$(BIN)/compose-spec internal/dev/acctest/compose.yaml >/dev/null

fmt: $(BIN)/golangci-lint $(NEED_CLI) ## Format the Go and Terraform files
	$(BIN)/golangci-lint fmt
	CHECKPOINT_DISABLE=1 "$(CLI)" fmt -recursive examples internal/dev/demo

generate: $(BIN)/tfplugindocs $(BIN)/schema.json ## Write docs/ from the schema, templates/ and examples/
	$(BIN)/tfplugindocs generate $(DOCS_FLAGS)

docs-check: $(BIN)/tfplugindocs $(BIN)/schema.json ## Fail if docs/ is not what generate writes, or a registry would refuse it
	@rm -rf $(BIN)/docs
	$(BIN)/tfplugindocs generate $(DOCS_FLAGS) --rendered-website-dir $(BIN)/docs >/dev/null
	@diff -ru docs $(BIN)/docs || \
	{ echo 'docs/ is stale. Run make generate; a page written by hand belongs in templates/.' >&2; exit 1; }
	$(BIN)/tfplugindocs validate $(DOCS_FLAGS) >$(BIN)/validate.log 2>&1 || { grep -v DEBUG $(BIN)/validate.log; exit 1; }

vuln: $(BIN)/govulncheck ## Look for known vulnerabilities in the code that is called
	$(BIN)/govulncheck ./...

clean: ## Remove .bin/ and dist/
	rm -rf $(BIN) dist

$(PROVIDER):
	$(call compile,$(GOOS)_$(GOARCH),$@)

$(PLATFORM_BINARIES): $(BIN)/platforms/%:
	$(if $(filter 2,$(words $(subst _, ,$*))),,$(error "$*" in PLATFORMS is not a system and a processor, such as linux_amd64))
	$(call compile,$*,$@)

$(BIN)/schema.json:
	@mkdir -p $(BIN)
	go run ./internal/dev/docschema >$@

build-tool = go build -C $(<D) -o "$(CURDIR)/$@"

$(BIN)/golangci-lint: internal/dev/tools/go.mod
	$(build-tool) github.com/golangci/golangci-lint/v2/cmd/golangci-lint

$(BIN)/tfplugindocs: internal/dev/tools/go.mod
	$(build-tool) github.com/hashicorp/terraform-plugin-docs/cmd/tfplugindocs

$(BIN)/compose-spec: internal/dev/tools/go.mod
	$(build-tool) github.com/compose-spec/compose-go/v2/cmd

$(BIN)/govulncheck: internal/dev/tools/go.mod
	$(build-tool) golang.org/x/vuln/cmd/govulncheck

$(BIN)/actionlint: internal/dev/tools/actionlint/go.mod
	$(build-tool) github.com/rhysd/actionlint/cmd/actionlint

$(TOFU): internal/dev/tools/tofu/go.mod
	@echo 'Building OpenTofu from source. The first time, that takes some minutes.'
	$(build-tool) github.com/opentofu/opentofu/cmd/tofu
