-- Counts N made-up words, and which word follows which: dictionaries with strings for keys.
local Writer = {}
Writer.__index = Writer

function Writer:pick(limit)
  self.seed = self.seed * 48271 % 2147483647
  return self.seed % limit
end

function Writer:word()
  local word = self.syllables[self:pick(12) + 1]
  for _ = 1, self:pick(3) do word = word .. self.syllables[self:pick(12) + 1] end
  return word
end

local Index = {}
Index.__index = Index

function Index:note(word, previous)
  self.counts[word] = (self.counts[word] or 0) + 1
  local followers = self.followers[previous]
  if not followers then
    followers = {}
    self.followers[previous] = followers
  end
  followers[word] = (followers[word] or 0) + 1
end

function Index:score()
  local total = 0
  for word, count in pairs(self.counts) do total = total + #word * count end
  for _, followers in pairs(self.followers) do
    for _ in pairs(followers) do total = total + 1 end
  end
  return total
end

local n = io.read("n")
local syllables = {"ka", "lo", "mi", "nu", "pe", "ra", "sho", "tu", "vi", "wen", "yo", "zam"}
local writer = setmetatable({seed = 1, syllables = syllables}, Writer)
local index = setmetatable({counts = {}, followers = {}}, Index)
local previous = ""
for _ = 1, n do
  local word = writer:word()
  index:note(word, previous)
  previous = word
end
print(index:score())
