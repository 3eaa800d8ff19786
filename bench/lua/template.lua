-- Compiles a mustache-like template with sections and filters, and renders N order confirmations with it.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local function class()
  local c = {}
  c.__index = c
  return setmetatable(c, { __call = function(_, fields) return setmetatable(fields, c) end })
end

local Scope, Text, Slot, Section, Template = class(), class(), class(), class(), class()

function Scope:lookup(name)
  local value = self.values[name]
  if value == nil and self.parent then return self.parent:lookup(name) end
  return value
end

local entities = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }

local filters = {
  plain = tostring,
  money = function(cents) return string.format("$%d.%02d", math.floor(cents / 100), cents % 100) end,
  html = function(text) return (text:gsub("[<>&]", entities)) end,
}

function Text:render(_, page)
  page[#page + 1] = self.text
end

function Slot:render(scope, page)
  page[#page + 1] = self.filter(scope:lookup(self.name))
end

function Section:render(scope, page)
  for _, values in ipairs(scope:lookup(self.name)) do
    local inner = Scope { values = values, parent = scope }
    for _, node in ipairs(self.nodes) do node:render(inner, page) end
  end
end

local function addTag(tag, open)
  local nodes = open[#open]
  local first = tag:sub(1, 1)
  if first == "#" then
    local body = {}
    table.insert(nodes, Section { name = tag:sub(2), nodes = body })
    table.insert(open, body)
  elseif first == "/" then
    table.remove(open)
  else
    local name, filter = tag:match("^(.-)|(.*)$")
    table.insert(nodes, Slot { name = name or tag, filter = filters[filter or "plain"] })
  end
end

function Template.compile(source)
  local nodes = {}
  local open = { nodes }
  local rest = 1
  for text, tag, after in source:gmatch("(.-){{(.-)}}()") do
    table.insert(open[#open], Text { text = text })
    addTag(tag, open)
    rest = after
  end
  table.insert(nodes, Text { text = source:sub(rest) })
  return Template { nodes = nodes }
end

function Template:render(values)
  local page = {}
  local scope = Scope { values = values }
  for _, node in ipairs(self.nodes) do node:render(scope, page) end
  return table.concat(page)
end

local customers = { "Ann Lee", "Smith & Sons", "Bo <bo@example.org>", "Carla Diaz", "Dmitri Orlov" }
local products = { "Nuts & bolts", "Hammer", "Pipe <15 mm>", "Wood glue", "Sandpaper", "Paint, white" }

local n = tonumber(io.read())
local random = Random.new(99)
local template = Template.compile("<h1>Order {{id}}</h1><p>Dear {{customer|html}},</p><ul>"
  .. "{{#items}}<li id='{{id}}'>{{count}} x {{name|html}} at {{price|money}}</li>{{/items}}"
  .. "</ul><p>Total: {{total|money}}</p>")

local checksum = 0
for id = 1, n do
  local items, total = {}, 0
  for i = 1, random:below(6) + 1 do
    local count = random:below(9) + 1
    local price = random:below(5000) + 50
    items[i] = { name = products[random:below(#products) + 1], count = count, price = price }
    total = total + count * price
  end
  local customer = customers[random:below(#customers) + 1]
  local page = template:render({ id = id, items = items, customer = customer, total = total })
  checksum = (checksum * 31 + #page * page:byte(random:below(#page) + 1)) % 1000000007
end
print(checksum)
