#define extensions.
#symbol output = { write:x [ console writeLine:"<":x:">" ] writeLine:x [ $self << x ] }.
#symbol control = {
    read:input [
        #var line := input readLine.
        ^ line == "quit" ? [ printingLn:('program'arguments@1). 'program stop ] ! [ line length ].
    ]
}.
