-- Moves eight bodies under gravity for N ticks, and prints their energy: floating-point fields.
local sqrt = math.sqrt

local Vector = {}
Vector.__index = Vector

local function vector(x, y, z) return setmetatable({x = x, y = y, z = z}, Vector) end

function Vector:square() return self.x * self.x + self.y * self.y + self.z * self.z end

function Vector:move(other, factor)
  self.x = self.x + other.x * factor
  self.y = self.y + other.y * factor
  self.z = self.z + other.z * factor
end

function Vector:span(from, to)
  self.x = to.x - from.x
  self.y = to.y - from.y
  self.z = to.z - from.z
end

local function tick(bodies, gap, time)
  for i = 1, #bodies do
    local one = bodies[i]
    for j = i + 1, #bodies do
      local other = bodies[j]
      gap:span(one.place, other.place)
      local square = gap:square() + 0.01
      local pull = time / (square * sqrt(square))
      one.speed:move(gap, other.mass * pull)
      other.speed:move(gap, 0.0 - one.mass * pull)
    end
  end
  for _, body in ipairs(bodies) do body.place:move(body.speed, time) end
end

local n = io.read("n")
local bodies = {}
for i = 0, 7 do
  local place = vector(1.0 * i, 0.5 * (i % 3), 0.25 * (i % 2))
  bodies[i + 1] = {place = place, speed = vector(0.0, 0.1 * i - 0.35, 0.0), mass = 1.0 + 0.125 * i}
end
local gap = vector(0.0, 0.0, 0.0)
for _ = 1, n do tick(bodies, gap, 0.001) end
local energy = 0.0
for _, body in ipairs(bodies) do energy = energy + 0.5 * body.mass * body.speed:square() end
print(math.floor(energy * 1000000.0))
