-- Asks N questions of a list of orders, each through a chain of lazy steps: iteration through closures.
local Stream = {}
Stream.__index = Stream

local function stream(source) return setmetatable({source = source}, Stream) end

function Stream:where(test)
  local source = self.source
  return stream(function(action) source(function(item) if test(item) then action(item) end end) end)
end

function Stream:select(change)
  local source = self.source
  return stream(function(action) source(function(item) action(change(item)) end) end)
end

function Stream:fold(start, combine)
  local result = start
  self.source(function(item) result = combine(result, item) end)
  return result
end

function Stream:list()
  local items = {}
  self.source(function(item) items[#items + 1] = item end)
  return items
end

local function stream_of(items)
  return stream(function(action) for i = 1, #items do action(items[i]) end end)
end

local n = io.read("n")
local orders = {}
for i = 1, 1000 do orders[i] = {region = i % 7, price = i * 37 % 100 + 1, count = i % 5 + 1} end

local total = 0
for i = 1, n do
  local region = i % 7
  local amounts = stream_of(orders)
    :where(function(order) return order.region ~= region end)
    :select(function(order) return order.price * order.count end)
  local sum = amounts:fold(0, function(a, b) return a + b end)
  local most = amounts:fold(0, function(a, b) if a < b then return b else return a end end)
  local large = amounts:where(function(amount) return amount * 2 > most end):list()
  total = total + sum + #large
end
print(total)
