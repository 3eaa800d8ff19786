-- Reads N weeks of stock movements as comma-separated lines, and reports the stock by category each week.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local categories = { "tools", "garden", "kitchen", "paint", "lighting", "timber", "plumbing", "fixings",
  "flooring", "safety", "storage", "heating" }

local Product = {}
Product.__index = Product

function Product.new(code, category, price, stock)
  return setmetatable({ code = code, category = category, price = price, stock = stock }, Product)
end

function Product:worth()
  return self.price * self.stock
end

function Product:receive(count)
  self.stock = self.stock + count
end

function Product:ship(count)
  self.stock = math.max(0, self.stock - count)
end

local Warehouse = {}
Warehouse.__index = Warehouse

function Warehouse.new()
  return setmetatable({ products = {} }, Warehouse)
end

function Warehouse:register(product)
  self.products[product.code] = product
end

function Warehouse:apply(line)
  local fields = {}
  for field in line:gmatch("[^,]+") do fields[#fields + 1] = field end
  local product = self.products[fields[2]]
  local count = tonumber(fields[3])
  if fields[1] == "in" then product:receive(count) else product:ship(count) end
end

function Warehouse:byCategory()
  local groups = {}
  for _, product in pairs(self.products) do
    groups[product.category] = groups[product.category] or {}
    table.insert(groups[product.category], product)
  end
  return groups
end

function Warehouse:report()
  local groups = self:byCategory()
  local names = {}
  for name in pairs(groups) do names[#names + 1] = name end
  table.sort(names)

  local page = {}
  for _, name in ipairs(names) do
    local products = groups[name]
    table.sort(products, function(a, b)
      if a:worth() == b:worth() then return a.code < b.code end
      return a:worth() > b:worth()
    end)

    local total, low = 0, 0
    for _, product in ipairs(products) do
      total = total + product:worth()
      if product.stock < 10 then low = low + 1 end
    end

    page[#page + 1] = string.format("%-12s%12d (%d low)\n", name, total, low)
    for i = 1, math.min(5, #products) do
      local product = products[i]
      page[#page + 1] = string.format("  %s%6d%10d\n", product.code, product.stock, product:worth())
    end
  end
  return table.concat(page)
end

local n = tonumber(io.read())
local random = Random.new(314)
local warehouse = Warehouse.new()

for number = 1000, 1299 do
  local category = categories[random:below(#categories) + 1]
  warehouse:register(Product.new("P" .. number, category, random:below(9000) + 100, 50))
end

local checksum = 0
for _ = 1, n do
  for _ = 1, 400 do
    local way = random:below(100) < 48 and "in" or "out"
    local number = random:below(300) + 1000
    warehouse:apply(way .. ",P" .. number .. "," .. (random:below(40) + 1))
  end
  local report = warehouse:report()
  for i = 1, #report do checksum = (checksum * 31 + report:byte(i)) % 1000000007 end
end
print(checksum)
