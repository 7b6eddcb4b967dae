DEMERSUS := node dist/demersus.cjs
# Folders are listed too, so that removing a source file also causes a build.
SOURCES := $(shell find src stages scripts) tsconfig.json

.PHONY: study test test-further check bench reference stand-ins clean
.DELETE_ON_ERROR:

study: dist/manifest.json
	@$(DEMERSUS) run

test: dist/manifest.json
	npm test -- $(TESTS)

# Runs the whole study, and needs git, a browser, R, Slurm and, for other people's data, DEMERSUS_EXTERNAL.
test-further: dist/manifest.json
	npm run test:further -- $(TESTS)

check: node_modules/.package-lock.json
	npm run lint
	npm run typecheck

# Times demersus beside its peers, installing those from Debian's packages if they are missing.
bench: dist/manifest.json
	npm run --silent bench -- $(SUITES)

# Simulates the two stand-in files again, into artifacts/. raw-data/ is left alone.
stand-ins: dist/manifest.json
	@$(DEMERSUS) run simulate-moult-counts simulate-tag-records

# Writes the manual's page of stages and settings from their schemas.
reference: dist/manifest.json
	$(DEMERSUS) describe --markdown > docs/stages.md

clean:
	rm -rf dist
	find artifacts -mindepth 1 -maxdepth 1 ! -name README.md ! -name .edited -exec rm -rf {} +

dist/manifest.json: node_modules/.package-lock.json $(SOURCES)
	npm run --silent build

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund
	@touch $@
