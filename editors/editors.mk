# The editor integrations. The Makefile includes this from the root of the repository.
.PHONY: vsix test-editor editor-tools

EXTENSION := editors/vscode
BROWSER := $(EXTENSION)/test/browser

vsix: $(EXTENSION)/node_modules/.installed
	cd $(EXTENSION) && npm run package

test-editor: install editor-tools vsix $(BROWSER)/node_modules/.installed
	cd $(EXTENSION) && npm test
	PATH="$(abspath $(VENV))/bin:$$PATH" nvim --headless --clean -u editors/neovim/ore.lua -S editors/neovim/test.lua
	ORE="$(abspath $(VENV))/bin/ore" node --test $(BROWSER)/editor.test.mjs

editor-tools:
	.ci/need chromium:chromium rg:ripgrep nvim:neovim g++:g++ node:nodejs npm:npm

$(EXTENSION)/node_modules/.installed: $(EXTENSION)/package-lock.json
	cd $(EXTENSION) && npm ci --ignore-scripts
	touch $@

$(BROWSER)/node_modules/.installed: $(BROWSER)/package-lock.json $(BROWSER)/install.sh | editor-tools
	$(BROWSER)/install.sh
	touch $@
