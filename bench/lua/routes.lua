-- Finds the shortest routes from five depots over a road map of N towns, by Dijkstra with a binary heap.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local Visit = {}

function Visit.new(town, cost)
  return setmetatable({ town = town, cost = cost }, Visit)
end

function Visit.__lt(a, b)
  return a.cost < b.cost
end

local Heap = {}
Heap.__index = Heap

function Heap.new()
  return setmetatable({ items = {} }, Heap)
end

function Heap:isEmpty()
  return #self.items == 0
end

function Heap:push(item)
  local items = self.items
  items[#items + 1] = item
  local i = #items
  while i > 1 do
    local parent = math.floor(i / 2)
    if not (items[i] < items[parent]) then break end
    items[i], items[parent] = items[parent], items[i]
    i = parent
  end
end

function Heap:pop()
  local items = self.items
  local top = items[1]
  items[1] = items[#items]
  table.remove(items)

  local i, size = 1, #items
  while 2 * i <= size do
    local child = 2 * i
    if child < size and items[child + 1] < items[child] then child = child + 1 end
    if not (items[child] < items[i]) then break end
    items[i], items[child] = items[child], items[i]
    i = child
  end
  return top
end

local RoadMap = {}
RoadMap.__index = RoadMap

function RoadMap.new(count)
  local roads = {}
  for town = 1, count do roads[town] = {} end
  return setmetatable({ roads = roads }, RoadMap)
end

function RoadMap:connect(a, b, miles)
  table.insert(self.roads[a], { target = b, miles = miles })
  table.insert(self.roads[b], { target = a, miles = miles })
end

function RoadMap:distancesFrom(depot)
  local best = {}
  local queue = Heap.new()
  best[depot] = 0
  queue:push(Visit.new(depot, 0))

  while not queue:isEmpty() do
    local visit = queue:pop()
    if visit.cost == best[visit.town] then
      for _, road in ipairs(self.roads[visit.town]) do
        local cost = visit.cost + road.miles
        local known = best[road.target]
        if not known or cost < known then
          best[road.target] = cost
          queue:push(Visit.new(road.target, cost))
        end
      end
    end
  end
  return best
end

local n = tonumber(io.read())
local random = Random.new(42)
local map = RoadMap.new(n)

for town = 2, n do
  map:connect(town, random:below(town - 1) + 1, random:below(90) + 10)
  map:connect(town, random:below(n) + 1, random:below(400) + 1)
end

local checksum = 0
for _ = 1, 5 do
  for _, miles in ipairs(map:distancesFrom(random:below(n) + 1)) do
    checksum = (checksum * 31 + miles) % 1000000007
  end
end
print(checksum)
