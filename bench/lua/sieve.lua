-- Arrays: counts the primes up to N by crossing out multiples.
local limit = io.read("n")
local is_prime = {}
for number = 1, limit do
  is_prime[number] = true
end

local primes = 0
for number = 2, limit do
  if is_prime[number] then
    primes = primes + 1
    for multiple = number * number, limit, number do
      is_prime[multiple] = false
    end
  end
end
print(primes)
