-- Works on a.web and b.web as a user would, and leaves Neovim with status 1 at the first surprise.

local function wait(what, condition)
  assert(vim.wait(300000, condition, 10), "gave up waiting for " .. what)
end

local function same(got, expected)
  assert(vim.deep_equal(got, expected), vim.inspect(got) .. " is not " .. vim.inspect(expected))
end

local function ask(method, field, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 300000))
  return field and vim.tbl_map(field, reply.result) or reply.result
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function ours()
  return vim.tbl_filter(function(it) return it.source == "webware" end, vim.diagnostic.get(0))
end

local function colour(row, column)
  local namespace = vim.api.nvim_get_namespaces().webware
  local marks = vim.api.nvim_buf_get_extmarks(0, namespace, { row, column }, { row, column }, { details = true })
  return marks[1] and marks[1][4].hl_group
end

local function code()
  vim.cmd("edit b.web")
  wait("colours", function() return vim.lsp.semantic_tokens or colour(3, 0) == "Keyword" end)
  same(vim.fn.synstack(4, 1), {})

  vim.api.nvim_win_set_cursor(0, { 12, 10 })
  local hover = ask("hover").contents.value
  assert(hover:find("größe: u32", 1, true), hover)
  vim.lsp.buf.definition()
  wait("the jump", function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 4, 14 }) end)

  set_line(12, '("😀", größe.count_on).1')
  vim.api.nvim_win_set_cursor(0, { 12, 25 })
  local items = vim.tbl_filter(function(it) return it.label:find("^count_ones") end, ask("completion").items)
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
  same(vim.fn.getline(12), '("😀", größe.count_ones).1')
  set_line(12, '("😀", größe.count_ones(1)).1')
  wait("an error", function() return #vim.diagnostic.get(0, { lnum = 11 }) > 0 end)
  set_line(12, '("😀", größe.count_ones()).1')
  wait("no error", function() return #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_win_set_cursor(0, { 4, 8 })
  vim.lsp.buf.rename("twice")
  wait("the rename", function() return vim.fn.getline(2):find("`twice`") end)
  vim.cmd("write")
  wait("the tangled file", function() return vim.fn.filereadable("src/lib.rs") == 1 end)
end

local function session()
  wait("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end)

  set_line(15, "@<Bow@>")
  wait("an error", function() return #ours() == 1 end)
  local found = ours()[1]
  same({ found.lnum, found.message }, { 14, "the section name `Bow` is never defined" })

  set_line(15, "@<S ")
  vim.api.nvim_win_set_cursor(0, { 15, 3 })
  same(ask("completion", function(item) return item.label end), { "Say hello", "Wave" })
  set_line(15, "wave();")
  wait("no error", function() return #ours() == 0 end)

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
  code()
end

local ok, message = pcall(session)
io.stderr:write(ok and "" or message .. "\n")
vim.cmd(ok and "qall!" or "cquit")
