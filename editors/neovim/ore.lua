-- Ore for Neovim. Copy this file to ~/.config/nvim/plugin/; `ore` must be on PATH.
local client

local function attach()
  local running = client and vim.lsp.get_client_by_id(client)
  local config = { name = "ore", cmd = { "ore", "lsp" }, init_options = { evaluate = true } }
  client = running and client or (vim.lsp.start or vim.lsp.start_client)(config)
  if client then
    vim.lsp.buf_attach_client(0, client)
  end
  vim.bo.commentstring = "# %s"
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  if vim.fn.has("nvim-0.10") == 1 then
    vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
  end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.ore", command = "setfiletype ore" })
vim.api.nvim_create_autocmd("FileType", { pattern = "ore", callback = attach })
