# ns stock_ns2.tcl FILE SECONDS: the event trace of what ns-2 itself sends from a packet trace.
set ns [new Simulator]
$ns trace-all stdout
set sender [$ns node]
set receiver [$ns node]
$ns simplex-link $sender $receiver 10Gb 1ms DropTail
set udp [new Agent/UDP]
set sink [new Agent/Null]
$udp set packetSize_ 65535
$ns attach-agent $sender $udp
$ns attach-agent $receiver $sink
$ns connect $udp $sink

Tracefile set debug_ 0
set file [new Tracefile]
$file filename [lindex $argv 0]
set source [new Application/Traffic/Trace]
$source attach-tracefile $file
$source attach-agent $udp
$ns at 0 "$source start"
$ns at [lindex $argv 1] "$ns flush-trace; exit 0"
$ns run
