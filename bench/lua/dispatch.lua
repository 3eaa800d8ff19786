-- One call site, three classes: N steps that add 1, 2 and 3 in turn.
local AddOne, AddTwo, AddThree = {}, {}, {}

function AddOne:step(value) return value + 1 end
function AddTwo:step(value) return value + 2 end
function AddThree:step(value) return value + 3 end

local function new(class)
  return setmetatable({}, { __index = class })
end

local steppers = { new(AddOne), new(AddTwo), new(AddThree) }
local value = 0
for i = 0, io.read("n") - 1 do
  value = steppers[i % 3 + 1]:step(value)
end
print(value)
