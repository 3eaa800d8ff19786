// Posts N transactions to a bank ledger, which refuses the invalid ones with exceptions, and audits it.
#define system'collections.
#define extensions.

#class Random
{
    #field theSeed.

    #constructor new:seed [ theSeed := seed. ]

    #method below:limit
    [
        theSeed := (theSeed * 16807)~intOp mod:2147483647.
        ^ theSeed~intOp mod:limit.
    ]
}

#class Rejected : Exception { #method onRejected:handler = handler eval:$self. }

#class Account
{
    #field theBalance.
    #field theHistory.

    #constructor new [ theBalance := 0. theHistory := List new. ]

    #method balance = theBalance.
    #method history = theHistory.
    #method overdraft = 20000.

    #method deposit:amount
    [
        amount <= 0 ? [ #throw Rejected new:"invalid amount". ].
        theBalance := theBalance + amount.
        theHistory += amount.
    ]

    #method withdraw:amount
    [
        amount <= 0 ? [ #throw Rejected new:"invalid amount". ].
        amount > theBalance + self overdraft ? [ #throw Rejected new:"insufficient funds". ].
        theBalance := theBalance - amount.
        theHistory += amount negative.
    ]

    #method closeMonth [ theBalance < 0 ? [ theBalance := theBalance - 500. theHistory += -500. ]. ]
}

#class Savings : Account
{
    #method overdraft = 0.
    #method closeMonth [ theBalance >= 400 ? [ self deposit:(theBalance / 400). ]. ]
}

#class Bank
{
    #field theAccounts.

    #constructor new [ theAccounts := Dictionary new. ]

    #method open:id &account:account [ theAccounts set &key:id &value:account. ]

    #method account:id
    [
        #var account := theAccounts getAt &key:id.
        account == nil ? [ #throw Rejected new:"unknown account". ].
        ^ account.
    ]

    #method transfer:amount &from:sourceId &to:targetId
    [
        sourceId == targetId ? [ #throw Rejected new:"same account". ].
        #var source := self account:sourceId.
        #var target := self account:targetId.
        source withdraw:amount.
        target deposit:amount.
    ]

    #method closeMonth [ control foreach:theAccounts &do: pair [ pair value closeMonth. ]. ]
}

#symbol accountId = (:number) [ "AC-" + (1000 + number) literal ].

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:7.
    #var bank := Bank new.
    #var refusals := Dictionary new &default:0.

    control from:0 &to:499 &do: i
    [
        bank open:(accountId:i) &account:(i~intOp mod:3 == 0 ? [ Savings new ] ! [ Account new ]).
    ].

    control from:1 &to:n &do: i
    [
        #var kind := random below:10.
        #var id := accountId:(random below:510).
        #var amount := random below:50000 - 500.
        #var post :=
        [
            kind =>
                < 4 ? [ bank account:id deposit:amount. ]
                < 7 ? [ bank account:id withdraw:amount. ]
                ! [ bank transfer:amount &from:id &to:(accountId:(random below:510)). ].
        ].
        post eval | onRejected: e
        [
            refusals set &key:(e Message) &value:(refusals getAt &key:(e Message) + 1).
        ].
        i~intOp mod:5000 == 0 ? [ bank closeMonth. ].
    ].

    #var checksum := 0.
    control from:0 &to:499 &do: i
    [
        #var account := bank account:(accountId:i).
        #var turnover := Integer new.
        control foreach:(account history) &do: amount [ turnover += amount~mathOp Abs. ].
        checksum := (checksum * 31 + turnover + account balance)~intOp mod:1000000007.
    ].
    control foreach:refusals &do: pair [ checksum := checksum + pair key length * pair value. ].
    console writeLine:checksum.
].
