-- Allocation and collection: makes twenty complete binary trees of depth N, and counts their nodes.
local function grow(levels)
  if levels > 0 then
    local left, right = grow(levels - 1), grow(levels - 1)
    return { left, right }
  end
  return {}
end

local function size(tree)
  local left = tree[1]
  if left then
    return size(left) + size(tree[2]) + 1
  end
  return 1
end

local depth = io.read("n")
local nodes = 0
for _ = 1, 20 do
  nodes = nodes + size(grow(depth))
end
print(nodes)
