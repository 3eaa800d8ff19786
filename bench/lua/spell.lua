-- Checks N typed words against a trie, and suggests the known words that are one edit from each bad one.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local Node = {}
Node.__index = Node

function Node.new()
  return setmetatable({ children = {} }, Node)
end

function Node:learn(word)
  local node = self
  for letter in word:gmatch(".") do node = node:branch(letter) end
  node.word = word
end

function Node:branch(letter)
  if not self.children[letter] then self.children[letter] = Node.new() end
  return self.children[letter]
end

-- The known word that is reached by spelling text from i on, or nil.
function Node:follow(text, i)
  local node = self
  while node and i <= #text do
    node = node.children[text:sub(i, i)]
    i = i + 1
  end
  return node and node.word
end

-- Calls found with each known word that is one deletion, insertion or replacement away.
function Node:near(text, i, found)
  local more = i <= #text
  if more then found(self:follow(text, i + 1)) end
  for letter, child in pairs(self.children) do
    found(child:follow(text, i))
    if more then
      if letter == text:sub(i, i) then
        child:near(text, i + 1, found)
      else
        found(child:follow(text, i + 1))
      end
    end
  end
end

function Node:suggest(text)
  local seen, words = {}, {}
  self:near(text, 1, function(word)
    if word and not seen[word] then
      seen[word] = true
      words[#words + 1] = word
    end
  end)
  table.sort(words)
  return words
end

local syllables = { "ba", "con", "de", "er", "fi", "go", "in", "ka", "lo", "ment", "na", "or", "pre", "ra",
  "st", "ti", "un", "ve", "wa", "y" }
local alphabet = "abcdefghijklmnopqrstuvwxyz"

local function inventWord(random)
  local parts = {}
  for i = 1, random:below(3) + 2 do parts[i] = syllables[random:below(#syllables) + 1] end
  return table.concat(parts)
end

local function mistype(word, random)
  local at = random:below(#word) + 1
  local pick = random:below(26) + 1
  local letter = alphabet:sub(pick, pick)
  local slip = random:below(9)
  if slip == 0 then
    return word:sub(1, at - 1) .. word:sub(at + 1)
  elseif slip == 1 then
    return word:sub(1, at - 1) .. letter .. word:sub(at)
  elseif slip == 2 then
    return word:sub(1, at - 1) .. letter .. word:sub(at + 1)
  end
  return word
end

local n = tonumber(io.read())
local random = Random.new(1755)
local vocabulary = {}
for i = 1, 4000 do vocabulary[i] = inventWord(random) end
local trie = Node.new()
for _, word in ipairs(vocabulary) do trie:learn(word) end

local checksum = 0
for i = 1, n do
  local typed = mistype(vocabulary[random:below(#vocabulary) + 1], random)
  if not trie:follow(typed, 1) then
    for _, word in ipairs(trie:suggest(typed)) do
      checksum = (checksum * 31 + #word * word:byte(1) + i) % 1000000007
    end
  end
end
print(checksum)
