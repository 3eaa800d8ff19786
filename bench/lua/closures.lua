-- Closures: each of N is made, called once and dropped.
local function make_adder(amount)
  return function(value)
    return value + amount
  end
end

local sum = 0
for amount = 1, io.read("n") do
  local add = make_adder(amount)
  sum = add(sum) % 1000003
end
print(sum)
