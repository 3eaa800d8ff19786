-- Runs a forest-fire cellular automaton on a wrapped grid for N days, and keeps a census of its cells.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local Bare, Tree, Fire, Ash = { sign = "." }, { sign = "T" }, { sign = "*" }, { sign = "_" }

function Bare.after(forest)
  return forest:chance(40) and Tree or Bare
end

function Tree.after(forest, x, y)
  local fires = forest:firesNear(x, y)
  if fires > 0 and forest:chance(fires * 350) then return Fire end
  return forest:chance(1) and Fire or Tree
end

function Fire.after()
  return Ash
end

function Ash.after(forest)
  return forest:chance(300) and Bare or Ash
end

local Forest = {}
Forest.__index = Forest

function Forest.new(width, height, random)
  local self = setmetatable({ width = width, height = height, random = random }, Forest)
  self.rows = self:gridOf(function() return self:chance(550) and Tree or Bare end)
  return self
end

function Forest:chance(permille)
  return self.random:below(1000) < permille
end

function Forest:gridOf(cellAt)
  local rows = {}
  for y = 1, self.height do
    local row = {}
    for x = 1, self.width do row[x] = cellAt(x, y) end
    rows[y] = row
  end
  return rows
end

function Forest:firesNear(x, y)
  local count = 0
  for dy = -1, 1 do
    local row = self.rows[(y + dy - 1) % self.height + 1]
    for dx = -1, 1 do
      if row[(x + dx - 1) % self.width + 1] == Fire then count = count + 1 end
    end
  end
  return count
end

function Forest:step()
  self.rows = self:gridOf(function(x, y) return self.rows[y][x].after(self, x, y) end)
end

function Forest:census()
  local counts = {}
  for _, row in ipairs(self.rows) do
    for _, cell in ipairs(row) do
      counts[cell.sign] = (counts[cell.sign] or 0) + 1
    end
  end
  return counts
end

local n = tonumber(io.read())
local forest = Forest.new(72, 48, Random.new(1871))

local checksum = 0
for day = 1, n do
  forest:step()
  if day % 7 == 0 then
    local counts = forest:census()
    for _, state in ipairs({ Bare, Tree, Fire, Ash }) do
      checksum = (checksum * 31 + (counts[state.sign] or 0)) % 1000000007
    end
  end
end
print(checksum)
