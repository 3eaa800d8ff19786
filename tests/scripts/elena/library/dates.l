#var start := Date new &Year:1999 &Month:12 &Day:31.
#var later := start add &Hours:25 add &Minutes:2 add &Seconds:-1.
console writeLine:later.  // expect: 2000-01-01 01:01:59
console writeLine:(later Year, later Hour, later Minute, later Second, later DayOfWeek).  // expect: 2000,1,1,59,6
#var span := later - start.
console writeLine:(span Days, span Seconds, span Milliseconds).  // expect: 1,90119,90119000
console writeLine:(dateTimeControl toShortDate:later, dateTimeControl toShortTime:later).  // expect: 2000-01-01,01:01:59
console writeLine:((now - utcNow) Days, utcNow Year > 2013).  // expect: 0,true
Date new &Year:2023 &Month:2 &Day:29.  // expect runtime error: no such date
