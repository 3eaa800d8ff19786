-- Formatting and indexing: joins the numbers 1 to N, and looks at every character for a 7.
local numbers = {}
for number = 1, io.read("n") do
  numbers[number] = number
end
local digits = table.concat(numbers)

local code_at = string.byte
local wanted = code_at("7")
local sevens = 0
for position = 1, #digits do
  if code_at(digits, position) == wanted then
    sevens = sevens + 1
  end
end
print(sevens)
