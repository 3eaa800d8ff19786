-- Makes N sudoku puzzles and solves each by backtracking, trying the cell with the fewest candidates first.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

-- A row, a column or a box: the digits that it already has.
local Unit = {}
Unit.__index = Unit

function Unit.new()
  local used = {}
  for digit = 1, 9 do used[digit] = false end
  return setmetatable({ used = used }, Unit)
end

function Unit:has(digit)
  return self.used[digit]
end

function Unit:mark(digit, flag)
  self.used[digit] = flag
end

local Cell = {}
Cell.__index = Cell

function Cell.new(row, column, box)
  return setmetatable({ row = row, column = column, box = box, digit = 0 }, Cell)
end

function Cell:isEmpty()
  return self.digit == 0
end

function Cell:allows(digit)
  return not (self.row:has(digit) or self.column:has(digit) or self.box:has(digit))
end

function Cell:candidates()
  local digits = {}
  for digit = 1, 9 do
    if self:allows(digit) then digits[#digits + 1] = digit end
  end
  return digits
end

function Cell:place(digit)
  self.digit = digit
  self:markUnits(true)
end

function Cell:erase()
  self:markUnits(false)
  self.digit = 0
end

function Cell:markUnits(flag)
  self.row:mark(self.digit, flag)
  self.column:mark(self.digit, flag)
  self.box:mark(self.digit, flag)
end

local function nineUnits()
  local units = {}
  for i = 1, 9 do units[i] = Unit.new() end
  return units
end

local Board = {}
Board.__index = Board

function Board.new(givens)
  local rows, columns, boxes = nineUnits(), nineUnits(), nineUnits()
  local cells = {}
  for i = 1, 81 do
    local row, column = math.floor((i - 1) / 9), (i - 1) % 9
    local box = math.floor(row / 3) * 3 + math.floor(column / 3)
    local cell = Cell.new(rows[row + 1], columns[column + 1], boxes[box + 1])
    if givens[i] > 0 then cell:place(givens[i]) end
    cells[i] = cell
  end
  return setmetatable({ cells = cells, guesses = 0 }, Board)
end

function Board:solve()
  local best, choices
  for _, cell in ipairs(self.cells) do
    if cell:isEmpty() then
      local digits = cell:candidates()
      if not best or #digits < #choices then best, choices = cell, digits end
      if #digits <= 1 then break end
    end
  end
  if not best then return true end

  for _, digit in ipairs(choices) do
    self.guesses = self.guesses + 1
    best:place(digit)
    if self:solve() then return true end
    best:erase()
  end
  return false
end

local function makePuzzle(random)
  local digits = { 1, 2, 3, 4, 5, 6, 7, 8, 9 }
  for i = 9, 2, -1 do
    local j = random:below(i) + 1
    digits[i], digits[j] = digits[j], digits[i]
  end
  local givens = {}
  for i = 0, 80 do
    local row = math.floor(i / 9)
    givens[i + 1] = random:below(100) < 38 and digits[(row * 3 + math.floor(row / 3) + i) % 9 + 1] or 0
  end
  return givens
end

local n = tonumber(io.read())
local random = Random.new(1979)

local checksum = 0
for _ = 1, n do
  local board = Board.new(makePuzzle(random))
  assert(board:solve(), "no solution")
  for _, cell in ipairs(board.cells) do checksum = (checksum * 31 + cell.digit) % 1000000007 end
  checksum = checksum + board.guesses
end
print(checksum)
