# An ns-2 application that sends the packets of "time size" lines, as sspkt writes them. It reads
# one line ahead, so the trace may be of any length. Times count from when it starts, and any
# marks after the size are passed over.
#
#   set source [new Application/Stdin]
#   $source attach-agent $udp
#   $ns at 0 "$source start"
#
# The agent splits anything above its packetSize_. At the end of the input the source calls its
# method "finished".

Class Application/Stdin -superclass Application

Application/Stdin instproc start {} {
    $self set origin_ [[Simulator instance] now]
    foreach counter {line_ time_ packets_ bytes_} { $self set $counter 0 }
    $self read-ahead
}

Application/Stdin instproc finished {} { return }

Application/Stdin instproc read-ahead {} {
    $self instvar origin_ line_ time_
    while {[gets stdin text] >= 0} {
        incr line_
        if {[regexp {^\s*(#|$)} $text]} continue
        if {[scan $text "%f %ld%\[^ \t\r]" time size rest] != 2 || $time < $time_ || $size < 1 ||
            $size >= 2147483648} {
            puts stderr "stdin:$line_: expected a time that does not go back, and a size of 1 or more"
            exit 1
        }
        set time_ $time
        [Simulator instance] at [format %.17g [expr {$origin_ + $time}]] "$self emit $size"
        return
    }
    $self finished
}

Application/Stdin instproc emit {size} {
    $self instvar packets_ bytes_
    [$self agent] send $size
    incr packets_
    incr bytes_ $size
    $self read-ahead
}
