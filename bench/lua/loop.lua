-- Integers wider than 32 bits: adds the squares of 1 to N, modulo a prime.
local sum = 0
for i = 1, io.read("n") do
  sum = (sum + i * i) % 1000003
end
print(sum)
