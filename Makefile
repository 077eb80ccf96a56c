export CGO_ENABLED = 0

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
BENCH = .
DIST = dist
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

.PHONY: all build test check bench lint dist clean

all: build ## build, then regenerate every table and figure
	./tenure run

build:
	go build -o tenure .

test: ## on coarse grids
	@test -n "$$TENURE_TEST_SLURM" || echo "notice: skipping the Slurm tests; .ci/with-slurm starts a cluster for them"
	@command -v chromium >/dev/null || echo "notice: skipping the browser test; chromium is not installed"
	@test -d "$${TENURE_SHARED:-../shared}" || echo "notice: skipping the tests that need reference material; see docs/architecture.md"
	go test -count=1 ./...

check: ## every study at full size, and the slow tests of the engine
	go test -count=1 -tags check -p 1 -timeout 10h ./...

bench: ## beside the C baselines and Snakemake, where those are at hand
	@# A process for each, since a child's peak memory starts at its parent's.
	@set -e; for name in $$(go test ./bench -list '$(BENCH)' | grep ^Benchmark); do \
		go test ./bench -run '^$$' -bench "^$$name\$$" -benchtime 1x -timeout 2h -v; \
	done

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet -tags check ./...
	go tool staticcheck -tags check ./...

dist: ## an archive for each platform
	@git diff --quiet HEAD -- data || { echo "data/ differs from the last commit, and the program would embed it"; exit 1; }
	rm -rf $(DIST)/tenure-*
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=tenure-$(VERSION)-$$os-$$arch; \
		GOOS=$$os GOARCH=$$arch go build -trimpath -ldflags '-s -w -X tenure/internal/cli.release=$(VERSION)' -o $(DIST)/$$name/ .; \
		cp -R README.md LICENSE CITATION.cff docs $(DIST)/$$name/; \
		if [ $$os = windows ]; then go run ./internal/tools/archive $(DIST)/$$name; \
		else tar -C $(DIST) -czf $(DIST)/$$name.tar.gz $$name; fi; \
		rm -r $(DIST)/$$name; \
	done

clean:
	rm -rf tenure dist
