-- Floating point: counts the points of an N by N grid that 50 Mandelbrot steps keep within a radius of 2.
local function is_bounded(cr, ci)
  local re, im = 0.0, 0.0
  for _ = 1, 50 do
    re, im = re * re - im * im + cr, 2.0 * re * im + ci
    if re * re + im * im > 4.0 then
      return false
    end
  end
  return true
end

local side = io.read("n")
local bounded = 0
for row = 0, side - 1 do
  local ci = 2.0 * row / side - 1.0
  for column = 0, side - 1 do
    if is_bounded(2.0 * column / side - 1.5, ci) then
      bounded = bounded + 1
    end
  end
end
print(bounded)
