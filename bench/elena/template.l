// Compiles a mustache-like template with sections and filters, and renders N order confirmations with it.
#define system'collections.
#define system'routines.
#define system'text.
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

#class Scope
{
    #field theValues.
    #field theParent.

    #method lookup:name
    [
        #var value := theValues getAt &key:name.
        value == nil && theParent != nil ? [ ^ theParent lookup:name. ].
        ^ value.
    ]
}

#static filters = Dictionary new
    set &key:"plain" &value: value [ value literal ]
    set &key:"money" &value: cents
    [
        #var rest := cents~intOp mod:100.
        ^ "$" + (cents / 100) literal + (rest < 10 ? [ ".0" ] ! [ "." ]) + rest literal.
    ]
    set &key:"html" &value: text
    [
        #var safe := TextBuffer new.
        control foreach:text &do: ch
        [
            safe << (ch => "<" ? [ "&lt;" ] ">" ? [ "&gt;" ] "&" ? [ "&amp;" ] ! [ ch ]).
        ].
        ^ safe literal.
    ].

#class Text
{
    #field theText.

    #method render:scope &into:page [ page << theText. ]
}

#class Slot
{
    #field theName.
    #field theFilter.

    #method render:scope &into:page [ page << theFilter eval:(scope lookup:theName). ]
}

#class Section
{
    #field theName.
    #field theNodes.

    #method render:scope &into:page
    [
        control foreach:(scope lookup:theName) &do: values
        [
            #var inner := Scope(values, scope).
            control foreach:theNodes &do: node [ node render:inner &into:page. ].
        ].
    ]
}

#class Template
{
    #field theNodes.

    #constructor new:source
    [
        #var open := List new.
        theNodes := List new.
        open += theNodes.
        control foreach:(source~literalOp split &literal:"{{") &do: piece
        [
            #var end := piece~literalOp indexOf &literal:"}}".
            end >= 0 ? [ self addTag:(piece Substring &index:0 &length:end) &to:open. ].
            #var text := end < 0 ? [ piece ] ! [ piece~literalOp Substring &index:(end + 2) ].
            open@(open length - 1) += Text(text).
        ].
    ]

    #method addTag:tag &to:open
    [
        #var nodes := open@(open length - 1).
        tag@0 =>
            "#" ? [ open += List new. nodes += Section(tag delete &index:0 &length:1, open~enumerable Last). ]
            "/" ? [ open remove &index:(open length - 1). ]
            ! [
                #var parts := tag~literalOp split &literal:"|".
                nodes += Slot(parts@0, filters getAt &key:(parts length > 1 ? [ parts@1 ] ! [ "plain" ])).
            ].
    ]

    #method render:values
    [
        #var page := TextBuffer new.
        #var scope := Scope(values, nil).
        control foreach:theNodes &do: node [ node render:scope &into:page. ].
        ^ page literal.
    ]
}

#static customers = ("Ann Lee", "Smith & Sons", "Bo <bo@example.org>", "Carla Diaz", "Dmitri Orlov").
#static products = ("Nuts & bolts", "Hammer", "Pipe <15 mm>", "Wood glue", "Sandpaper", "Paint, white").

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:99.
    #var template := Template new:("<h1>Order {{id}}</h1><p>Dear {{customer|html}},</p><ul>"
        + "{{#items}}<li id='{{id}}'>{{count}} x {{name|html}} at {{price|money}}</li>{{/items}}"
        + "</ul><p>Total: {{total|money}}</p>").

    #var checksum := 0.
    control from:1 &to:n &do: id
    [
        #var items := List new.
        #var total := 0.
        control from:0 &to:(random below:6) &do: i
        [
            #var count := random below:9 + 1.
            #var price := random below:5000 + 50.
            items += Dictionary new set &key:"name" &value:(products@(random below:(products length)))
                set &key:"count" &value:count set &key:"price" &value:price.
            total := total + count * price.
        ].
        #var page := template render:(Dictionary new set &key:"id" &value:id set &key:"items" &value:items
            set &key:"customer" &value:(customers@(random below:(customers length)))
            set &key:"total" &value:total).
        #var sample := page@(random below:(page length)).
        checksum := (checksum * 31 + page length * sample int)~intOp mod:1000000007.
    ].
    console writeLine:checksum.
].
