-- Opens a script in a headless Neovim that has loaded ore.lua, and expects a diagnostic and a hover.
local function check()
  local file = vim.fn.tempname() .. ".ore"
  vim.fn.writefile({ "matrix A = [1, 2, 3]", "A*A" }, file)
  vim.cmd("edit " .. file)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostic came")
  local fault = vim.diagnostic.get(0)[1]
  assert(fault.code == "shape-mismatch" and fault.lnum == 1, vim.inspect(fault))

  local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 0 } }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/hover", place, 60000))
  assert(answer.result.contents.value:find("1×3"), vim.inspect(answer))
end

local passed, reason = pcall(check)
print(passed and "Neovim: passed\n" or reason)
vim.cmd(passed and "quitall!" or "cquit")
