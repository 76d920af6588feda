# `make`, `make paper` and `make test` need only Go. The other targets install
# their Go and Python tools under .cache, and .ci/run lists the system packages.

GOLANGCI_LINT_VERSION := v2.15.0
BENCHSTAT_VERSION := v0.0.0-20260908200009-22c9c6c9d4da

HEATSWEEP := bin/heatsweep
TOOLS := $(CURDIR)/.cache
GOLANGCI_LINT := $(TOOLS)/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint
BENCHSTAT := $(TOOLS)/benchstat-$(BENCHSTAT_VERSION)/benchstat
VENV := $(TOOLS)/venv
export PYTHON := $(VENV)/bin/python

.PHONY: build paper dist test test-integration test-python lint lint-go lint-python bench bench-large bench-go bench-python clean

build:
	CGO_ENABLED=0 go build -o $(HEATSWEEP) ./cmd/heatsweep

paper: build
	$(HEATSWEEP) paper --out results/paper

# The sdist, and a wheel and an archive for each platform. It publishes nothing.
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64
dist: $(VENV)/installed
	rm -rf dist
	"$(PYTHON)" cmd/python/tools/dist.py dist $(PLATFORMS)

# This is go test, with a last line that counts the skipped tests. Vet is part of lint, and here it would slow a first run.
test:
	CGO_ENABLED=0 go run ./cmd/internal/gotest -vet=off ./...

test-integration: test-python
	CGO_ENABLED=0 go test -tags integration -p 1 -count=1 -timeout 45m ./cmd/... ./experiments/... ./sweep/internal/input/trace

test-python: install-python
	DIST="$(TOOLS)/dist" "$(PYTHON)" -m pytest cmd/python

# This machine's wheel, in the environment of the tools.
.PHONY: install-python
install-python: $(VENV)/installed
	rm -rf "$(TOOLS)/dist"
	"$(PYTHON)" cmd/python/tools/dist.py "$(TOOLS)/dist"
	"$(PYTHON)" -m pip install --quiet --force-reinstall --no-deps "$(TOOLS)"/dist/*.whl

lint: lint-go lint-python

lint-go: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l cmd experiments output placement sim sweep); \
	if [ -n "$$unformatted" ]; then echo "gofmt would change:"; echo "$$unformatted"; exit 1; fi
	go vet ./...
	GOARCH=arm64 go vet ./sim/...
	"$(GOLANGCI_LINT)" run

lint-python: $(VENV)/installed
	"$(PYTHON)" -m ruff check experiments cmd/python
	"$(PYTHON)" -m ruff format --check experiments cmd/python
	"$(PYTHON)" -m mypy --strict --cache-dir .cache/mypy $$(find experiments -name '*.py')
	"$(PYTHON)" -m mypy --strict --cache-dir .cache/mypy cmd/python/src cmd/python/tools

# Beside SimPy and SimGrid. MATRIX=room50.txt measures in that room, and ATLAS names the LLNL Atlas log.
ATLAS ?= $(wildcard ../shared/data/swf/LLNL-Atlas.swf.gz)
bench: build $(VENV)/installed
	"$(PYTHON)" experiments/peers/bench.py --heatsweep $(HEATSWEEP) $(if $(MATRIX),--matrix "$(MATRIX)")
	$(if $(ATLAS),"$(PYTHON)" experiments/peers/bench_wide.py --heatsweep $(HEATSWEEP) --log "$(ATLAS)",@echo "For wide jobs too, give ATLAS=FILE.")

# Large rooms and the paper, beside the releases and beside what plan promises.
ROUNDS ?= 5
bench-large:
	CGO_ENABLED=0 go test -tags integration ./cmd/heatsweep -run '^$$' -bench 'Large|Beside|ManyNodes' -benchtime $(ROUNDS)x -timeout 2h

bench-python: install-python
	"$(PYTHON)" cmd/python/tools/bench.py

# The Go benchmarks that match BENCH, compared with the last time that this ran.
BENCH ?= .
COUNT ?= 6
bench-go: $(BENCHSTAT)
	CGO_ENABLED=0 go test -p 1 -run '^$$' -bench '$(BENCH)' -count $(COUNT) -timeout 2h ./... > .cache/bench-running.txt
	@if [ -f .cache/bench-new.txt ]; then mv .cache/bench-new.txt .cache/bench-old.txt; fi
	@mv .cache/bench-running.txt .cache/bench-new.txt
	"$(BENCHSTAT)" $$(ls -r .cache/bench-*.txt)

$(GOLANGCI_LINT):
	GOBIN="$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

$(BENCHSTAT):
	GOBIN="$(@D)" go install golang.org/x/perf/cmd/benchstat@$(BENCHSTAT_VERSION)

$(VENV)/installed: experiments/requirements.txt
	python3 -m venv "$(VENV)"
	"$(PYTHON)" -m pip install --quiet --disable-pip-version-check -r $<
	touch "$@"

clean:
	rm -rf bin dist .cache
