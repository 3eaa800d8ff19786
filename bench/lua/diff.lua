-- Revises a document N times, and diffs each revision with the last by their longest common subsequence.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local words = { "the", "tenant", "shall", "pay", "rent", "before", "each", "month", "unless", "agreed",
  "landlord", "may", "inspect", "premises", "with", "notice" }

local Author = {}
Author.__index = Author

function Author.new(random)
  return setmetatable({ random = random }, Author)
end

function Author:sentence()
  local line = {}
  for i = 1, self.random:below(6) + 3 do
    line[i] = words[self.random:below(#words) + 1]
  end
  return table.concat(line, " ")
end

function Author:revise(lines)
  local result = {}
  for _, line in ipairs(lines) do
    local roll = self.random:below(30)
    if roll == 0 then
      table.insert(result, self:sentence())
    elseif roll == 1 then
      if #result < 120 then table.insert(result, line) end
    elseif roll == 2 then
      table.insert(result, line)
      if #lines < 160 then table.insert(result, self:sentence()) end
    else
      table.insert(result, line)
    end
  end
  return result
end

local Edit = {}
Edit.__index = Edit

function Edit.new(sign, line)
  return setmetatable({ sign = sign, line = line }, Edit)
end

function Edit:isChange()
  return self.sign ~= " "
end

function Edit:__tostring()
  return self.sign .. " " .. self.line
end

-- lengths[i][j] is the length of the longest common subsequence of old from i and of fresh from j.
local function tableOf(old, fresh)
  local lengths = {}
  for i = 1, #old + 1 do
    local row = {}
    for j = 1, #fresh + 1 do row[j] = 0 end
    lengths[i] = row
  end

  for i = #old, 1, -1 do
    local row, below = lengths[i], lengths[i + 1]
    for j = #fresh, 1, -1 do
      if old[i] == fresh[j] then
        row[j] = below[j + 1] + 1
      else
        row[j] = math.max(below[j], row[j + 1])
      end
    end
  end
  return lengths
end

local function compare(old, fresh)
  local lengths = tableOf(old, fresh)
  local edits = {}
  local i, j = 1, 1
  while i <= #old and j <= #fresh do
    if old[i] == fresh[j] then
      table.insert(edits, Edit.new(" ", old[i]))
      i, j = i + 1, j + 1
    elseif lengths[i + 1][j] >= lengths[i][j + 1] then
      table.insert(edits, Edit.new("-", old[i]))
      i = i + 1
    else
      table.insert(edits, Edit.new("+", fresh[j]))
      j = j + 1
    end
  end
  for k = i, #old do table.insert(edits, Edit.new("-", old[k])) end
  for k = j, #fresh do table.insert(edits, Edit.new("+", fresh[k])) end
  return edits
end

local function patchOf(edits)
  local patch = {}
  local inHunk = false
  for i, edit in ipairs(edits) do
    if edit:isChange() then
      if not inHunk then table.insert(patch, "@@ " .. i .. " @@\n") end
      table.insert(patch, tostring(edit) .. "\n")
    end
    inHunk = edit:isChange()
  end
  return table.concat(patch)
end

local n = tonumber(io.read())
local author = Author.new(Random.new(2024))
local document = {}
for i = 1, 140 do document[i] = author:sentence() end

local checksum = 0
for _ = 1, n do
  local revision = author:revise(document)
  local patch = patchOf(compare(document, revision))
  for i = 1, #patch do checksum = (checksum * 31 + patch:byte(i)) % 1000000007 end
  document = revision
end
print(checksum)
