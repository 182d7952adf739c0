# Packets from standard input through one drop-tail link, in ns-2:
#
#   ... | sspkt --slot 10ms | ns bottleneck.tcl BYTES_A_SECOND BUFFER
#
# The buffer is in packets, with the one being sent, as in ssqueue -m trace.

source [file join [file dirname $argv0] stdin-source.tcl]
if {$argc != 2 || ![string is double -strict [lindex $argv 0]] ||
    ![string is double -strict [lindex $argv 1]] || [lindex $argv 1] < 2} {
    puts stderr "usage: ns bottleneck.tcl BYTES_A_SECOND PACKETS, each a plain number, with a\
        buffer of 2 packets or more"
    exit 2
}

set ns [new Simulator]
set sender [$ns node]
set receiver [$ns node]
$ns simplex-link $sender $receiver [expr {8.0 * [lindex $argv 0]}] 1ms DropTail
$ns queue-limit $sender $receiver [lindex $argv 1]

set udp [new Agent/UDP]
set sink [new Agent/LossMonitor]
$udp set packetSize_ 2147483647
$ns attach-agent $sender $udp
$ns attach-agent $receiver $sink
$ns connect $udp $sink

set source [new Application/Stdin]
$source attach-agent $udp
$ns at 0 "$source start"

# The monitor's counters have 32 bits, so empty them as the run goes on.
set packets 0
set bytes 0
proc collect {} {
    global sink packets bytes
    incr packets [$sink set npkts_]
    incr bytes [$sink set bytes_]
    $sink set npkts_ 0
    $sink set bytes_ 0
}
$source proc emit {size} {
    if {[$self set packets_] % 1000 == 0} collect
    $self next $size
}

$ns run
collect
puts "# what\tpackets\tbytes"
puts "sent\t[$source set packets_]\t[$source set bytes_]"
puts "received\t$packets\t$bytes"
puts "dropped\t[expr {[$source set packets_] - $packets}]\t[expr {[$source set bytes_] - $bytes}]"
