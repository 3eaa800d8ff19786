-- Grows 50 random expressions and evaluates each N times: a deep tree of classes, and sends that meet many.
-- A class copies its parent's methods, which is the fastest way to inherit.
local function class(parent)
  local made = {}
  for name, method in pairs(parent or {}) do made[name] = method end
  made.__index = made
  return made
end

local Node = class()
function Node:size() return 1 end
function Node:wrap(value) return value % 10007 end

local Leaf = class(Node)
local Constant = class(Leaf)
function Constant:value(_) return self.number end
local Input = class(Leaf)
function Input:value(x) return x end
local Scaled = class(Input)
function Scaled:value(x) return self:wrap(x * self.number) end

local Unary = class(Node)
function Unary:size() return 1 + self.operand:size() end
function Unary:value(x) return self:wrap(self:apply(self.operand:value(x))) end
local Square = class(Unary)
function Square:apply(a) return a * a end
local Successor = class(Unary)
function Successor:apply(a) return a + 1 end

local Binary = class(Node)
function Binary:size() return 1 + self.left:size() + self.right:size() end
function Binary:value(x) return self:combine(self.left:value(x), self.right:value(x)) end
local Arithmetic = class(Binary)
function Arithmetic:combine(a, b) return self:wrap(self:exact(a, b)) end
local Sum = class(Arithmetic)
function Sum:exact(a, b) return a + b end
local Product = class(Arithmetic)
function Product:exact(a, b) return a * b end
local Mean = class(Sum)
function Mean:exact(a, b) return Sum.exact(self, a, b) // 2 end
local Choice = class(Binary)
function Choice:combine(a, b) if self:prefers(a, b) then return a else return b end end
local Least = class(Choice)
function Least:prefers(a, b) return a < b end
local Greatest = class(Choice)
function Greatest:prefers(a, b) return a > b end

local seed = 1
local function pick(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local branches = {Sum, Product, Mean, Least, Greatest}

local function grow(depth)
  if depth == 0 then
    local constant = setmetatable({number = pick(100)}, Constant)
    local leaves = {constant, setmetatable({number = 0}, Input), setmetatable({number = pick(100)}, Scaled)}
    return leaves[pick(3) + 1]
  end
  local kind = pick(7)
  local left = grow(depth - 1)
  if kind < 2 then return setmetatable({operand = left}, kind == 0 and Square or Successor) end
  return setmetatable({left = left, right = grow(depth - 1)}, branches[kind - 1])
end

local n = io.read("n")
local total = 0
for _ = 1, 50 do
  local tree = grow(7)
  for x = 1, n do total = total + tree:value(x) end
  total = total + tree:size()
end
print(total)
