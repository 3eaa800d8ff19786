"""The bodies of functions that each make one pass act, and later break what it relied on.

Random expressions seldom do both, so each generated program has some of these. In a body, `a` is the turn, and `odd`
is 0 but for some late turns. On those it is 1, `s` is not the small integer that it was, and `p` is the same object
as `o`. `items` has four integers, and had one more at each end, which a read past its bounds may find. {0}, {1} and
{2} are small numbers, and {op} is an operator. Every value that a pass could spoil reaches the result.
"""

LARGEST = 2**63 - 1

ELENA = [
    # Objects that escape at a failed guard.
    "#var x := Plain(a + {0}). #var y := Plain(x). #var t := s {op} {1}. x keep:(x value + 1). ^ y value value + t.",
    """#var x := (a, {0}, Plain(a * {1})). #var z := (2, s). #var t := 0.
    control from:1 &to:3 &do: i [ #var y := Plain(i + x@1). t := t + (z@(i / 3) {op} i) + y value. ].
    ^ t + x@0 + x@2 value.""",
    "#var t := a. #var add := (:x) [ t := t + x {op} s. ]. add eval:{0}. add eval:{1}. ^ t.",
    # Loads that a call changes: an inlined one, a native, and one that recurs.
    """#var t := o value. p keep:(a + {0}). t := t + o value.
    control from:1 &to:4 &do: i [ t := t * 3 + o value. p keep:(i {op} {1}). ]. ^ t.""",
    """#var x := List new += a += {0} += {1} += {2} += 7 += 8. #var t := x@0.
    control from:1 &to:4 &do: i [ t := t * 3 + x@0 + x length. arrayControl exchange:0 &with:i &in:x. ]. ^ t.""",
    """#var x := List new += a += {0} += {1} += {2} += 7 += 8. #var t := 0.
    control from:1 &to:4 &do: i [ t := t * 3 + x@0 + x length. x remove &index:1. ]. ^ t + x length.""",
    "#var t := 0. control from:1 &to:4 &do: i [ t := t * 3 + o value. Helpers change:p &by:(i + {0}). ]. ^ t.",
    # Hoisted guards that fail, also in a loop that has no turn.
    "#var t := a. control from:1 &to:({0} - odd * {1}) &do: i [ t := t + (s {op} {2}) * i. ]. ^ t.",
    # Counters that pass a bound, or the largest integer.
    "#var t := 0. #var i := 0. #var end := 4 + odd. #loop (i < end) ? [ t := t + items@i. i := i + 1. ]. ^ t.",
    "#var t := 0. control from:0 &to:(3 + odd) &do: i [ t := t * {0} + items@i. ]. ^ t.",
    "#var t := 0. control from:(0 - odd) &to:3 &do: i [ t := t * {0} + items@i. ]. ^ t.",
    f"#var t := {LARGEST - 3} + odd * 2. #var n := 0. #loop (n < 3) ? [ t := t + 1. n := n + 1. ]. ^ t.",
    f"^ ((a ^& 3) + odd * 4 ^& 7) + {LARGEST - 4}.",
    # Errors in natives that an inlined function calls.
    """#var t := a * {0}. #var x := Plain(t + 1).
    #var u := Helpers part:(odd * 9) | ifFailed:[ t + x value ]. ^ u + t.""",
    """#var t := a. control from:1 &to:3 &do: i [ t := t + (Helpers part:(odd * i * 3) | ifFailed:[ t * i ]). ].
    ^ t.""",
    # Only a division by a power of two is a product.
    "^ (a + 0.1r) / {0}.0r + (a + 0.3r) / 4.0r.",
]

# These have the same aims.
GURA = [
    "x = Pair(a + {0}, 1), y = Pair(x, {2}), t = s {op} {1}, x.left += 1, y.left.left + y.right + t",
    """x = [a, {0}, Pair(a * {1}, 2)], z = [2, s], t = 0
    repeat (3) {{|i| y = Pair(i + x[1], t), t += (z[i >> 1] {op} i) + y.left + y.right }}, t + x[0] + x[2].left""",
    """t = o.value, p.keep(a + {0}), t += o.value
    repeat (4) {{|i| t = t * 3 + o.value, p.keep(i {op} {1}) }}, t""",
    """x = [[a], [{0}]], y = x[0], z = x[1 - odd], t = 0
    repeat (4) {{|i| t = t * 3 + y[0], set_first(z, i {op} {1}) }}, t""",
    "x = [a, {0}, {1}, {2}, 7, 8], t = x[0], repeat (4) {{|i| t = t * 3 + x[0] + x.len(), x.shift() }}, t + x[0]",
    "x = %{{1 => a, 2 => {0}, 3 => {1}}}, t = 0, repeat (3) {{|i| t = t * 3 + x.get(2, 5), x.erase(i + 1) }}, t",
    "t = 0, repeat (4) {{|i| t = t * 3 + o.value, change(p, i + {0}) }}, t",
    "t = a, repeat ({0} + 9 - odd * 9) {{|i| t += (s {op} {2}) * i }}, t",
    "t = 0, i = 0, end = 4 + odd, while (i < end) {{ t += items[i], i += 1 }}, t",
    "t = 0, repeat (4 + odd) {{|i| t = t * {0} + items[i] }}, t",
    "t = 0, i = 0 - odd, while (i < 4) {{ t = t * {0} + items[i], i += 1 }}, t",
    f"t = {LARGEST - 3} + odd * 2, repeat (3) {{{{ t += 1 }}}}, t",
    f"((a & 3) + odd * 4 & 7) + {LARGEST - 4}",
    "t = a * {0}, x = Pair(t + 1, 2), u = try {{ parsed(odd - 1) }} catch {{|e| t + x.left + e.lineno }}, u + t",
    "t = a, repeat (3) {{|i| t += try {{ parsed(odd * i - 2) }} catch {{ t * i }} }}, t",
    "(a + 0.1) / {0}.0 + (a + 0.3) / 4.0",
]
