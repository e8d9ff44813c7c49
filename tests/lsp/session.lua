-- Works on a.web as a user would, and leaves Neovim with status 1 at the first surprise.

local function wait(what, condition)
  assert(vim.wait(20000, condition, 10), "gave up waiting for " .. what)
end

local function same(got, expected)
  assert(vim.deep_equal(got, expected), vim.inspect(got) .. " is not " .. vim.inspect(expected))
end

local function ask(method, field, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000))
  return field and vim.tbl_map(field, reply.result) or reply.result
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function session()
  wait("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end)

  set_line(15, "@<Bow@>")
  wait("an error", function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  same({ found.lnum, found.message }, { 14, "the section name `Bow` is never defined" })

  set_line(15, "@<S ")
  vim.api.nvim_win_set_cursor(0, { 15, 3 })
  same(ask("completion", function(item) return item.label end), { "Say hello", "Wave" })
  set_line(15, "wave();")
  wait("no error", function() return #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_win_set_cursor(0, { 12, 3 })
  vim.lsp.buf.definition()
  wait("the jump", function() return vim.fn.line(".") == 14 end)

  vim.api.nvim_win_set_cursor(0, { 5, 24 })
  local all = { context = { includeDeclaration = true } }
  same(ask("references", function(place) return place.range.start.line end, all), { 1, 4, 8, 10 })
  local hover = ask("hover").contents.value
  assert(hover:find("Be *polite*.", 1, true) and hover:find("hello();", 1, true), hover)
  same(ask("documentSymbol", function(symbol) return symbol.name end), { "Greetings", "The end" })

  vim.lsp.buf.rename("Greet")
  wait("the rename", function() return vim.fn.getline(9) == "@<Greet@>=" end)
  vim.cmd("write")
end

local ok, message = pcall(session)
io.stderr:write(ok and "" or message .. "\n")
vim.cmd(ok and "qall!" or "cquit")
