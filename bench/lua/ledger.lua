-- Posts N transactions to a bank ledger, which refuses the invalid ones with exceptions, and audits it.
local Random = {}
Random.__index = Random

function Random.new(seed)
  return setmetatable({ seed = seed }, Random)
end

function Random:below(limit)
  self.seed = self.seed * 16807 % 2147483647
  return self.seed % limit
end

local Rejected = {}

local function reject(message)
  error(setmetatable({ message = message }, Rejected))
end

local Account = { overdraft = 20000 }
Account.__index = Account

function Account:new()
  return setmetatable({ balance = 0, history = {} }, self)
end

function Account:deposit(amount)
  if amount <= 0 then reject("invalid amount") end
  self.balance = self.balance + amount
  table.insert(self.history, amount)
end

function Account:withdraw(amount)
  if amount <= 0 then reject("invalid amount") end
  if amount > self.balance + self.overdraft then reject("insufficient funds") end
  self.balance = self.balance - amount
  table.insert(self.history, -amount)
end

function Account:closeMonth()
  if self.balance < 0 then
    self.balance = self.balance - 500
    table.insert(self.history, -500)
  end
end

local Savings = setmetatable({ overdraft = 0 }, Account)
Savings.__index = Savings

function Savings:closeMonth()
  if self.balance >= 400 then self:deposit(math.floor(self.balance / 400)) end
end

local Bank = {}
Bank.__index = Bank

function Bank.new()
  return setmetatable({ accounts = {} }, Bank)
end

function Bank:open(id, account)
  self.accounts[id] = account
end

function Bank:account(id)
  return self.accounts[id] or reject("unknown account")
end

function Bank:transfer(amount, sourceId, targetId)
  if sourceId == targetId then reject("same account") end
  local source = self:account(sourceId)
  local target = self:account(targetId)
  source:withdraw(amount)
  target:deposit(amount)
end

function Bank:closeMonth()
  for _, account in pairs(self.accounts) do account:closeMonth() end
end

local function accountId(number)
  return "AC-" .. (1000 + number)
end

local n = tonumber(io.read())
local random = Random.new(7)
local bank = Bank.new()
local refusals = {}

for i = 0, 499 do
  bank:open(accountId(i), i % 3 == 0 and Savings:new() or Account:new())
end

for i = 1, n do
  local kind = random:below(10)
  local id = accountId(random:below(510))
  local amount = random:below(50000) - 500
  local ok, err = pcall(function()
    if kind < 4 then
      bank:account(id):deposit(amount)
    elseif kind < 7 then
      bank:account(id):withdraw(amount)
    else
      bank:transfer(amount, id, accountId(random:below(510)))
    end
  end)
  if not ok then
    if getmetatable(err) ~= Rejected then error(err) end
    refusals[err.message] = (refusals[err.message] or 0) + 1
  end
  if i % 5000 == 0 then bank:closeMonth() end
end

local checksum = 0
for i = 0, 499 do
  local account = bank:account(accountId(i))
  local turnover = 0
  for _, amount in ipairs(account.history) do turnover = turnover + math.abs(amount) end
  checksum = (checksum * 31 + turnover + account.balance) % 1000000007
end
for message, count in pairs(refusals) do checksum = checksum + #message * count end
print(checksum)
