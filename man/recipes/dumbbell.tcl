# Hosts of background traffic, and TCP flows that share their bottleneck, in ns-2:
#
#   ns dumbbell.tcl --model=MODEL --load=0.5    each host sends a twin of the model
#   ... | ns dumbbell.tcl                       or its lines of "time size host", from host 0 on
#
#   senders -- left router == bottleneck == right router -- receivers
#
# selfsim-simulators(7) describes the options, and what it prints.

source [file join [file dirname $argv0] stdin-source.tcl]

array set o {rate 1.25e6 buffer 50 delay 0.018 hosts 4 flows 2 duration 60 model "" load 0.5
             seed 1 run 0}
foreach word $argv {
    if {![regexp {^--([a-z]+)=(.*)$} $word -> name value] || ![info exists o($name)] ||
        ($name ne "model" && !([string is double -strict $value] && $value >= 0))} {
        puts stderr "'$word' is not --NAME=VALUE, for one of: [lsort [array names o]]"
        exit 2
    }
    set o($name) $value
}

# Only the bottleneck is to delay or drop anything. Flows that started together would stay in step.
array set fixed {access_speedup 100 access_delay 0.001 ample 16777216 segment 1448 frame 1502
                 stagger 0.1 sampling 0.01 tick 0.0001}
if {$o(buffer) < 2 || $o(rate) < 1 || $o(duration) <= $o(flows) * $fixed(stagger)} {
    puts stderr "the buffer must be 2 or more, the rate 1 or more, and the duration more than 0.1 s\
        for each flow"
    exit 2
}

set ns [new Simulator]
set left [$ns node]
set right [$ns node]
$ns duplex-link $left $right [expr {8.0 * $o(rate)}] $o(delay) DropTail
$ns queue-limit $left $right $o(buffer)

proc connect {sender receiver} {
    global ns o fixed left right
    foreach agent [list $sender $receiver] router [list $left $right] {
        set node [$ns node]
        $ns duplex-link $node $router [expr {8.0 * $fixed(access_speedup) * $o(rate)}] \
            $fixed(access_delay) DropTail
        $ns queue-limit $node $router $fixed(ample)
        $ns attach-agent $node $agent
    }
    $ns connect $sender $receiver
}

if {$o(model) eq ""} { set shared [new PacketList channel stdin] }
for {set h 0} {$h < $o(hosts)} {incr h} {
    set udp [new Agent/UDP]
    $udp set packetSize_ 2147483647
    connect $udp [set sink($h) [new Agent/LossMonitor]]
    set source($h) [new Application/Stdin]
    $source($h) attach-agent $udp
    if {$o(model) eq ""} {
        $source($h) attach-list $shared $h
    } else {
        $source($h) attach-list [new PacketList command [list sstwin --packets --mtu 1472 \
            --duration $o(duration) --mean [format %.15gB/s [expr {1.0 * $o(load) * $o(rate) / $o(hosts)}]] \
            -s $o(seed) --stream [expr {$o(run) * $o(hosts) + $h}] -- $o(model)]]
    }
    set received($h) 0
    $ns at 0 "$source($h) start"
    $ns at $o(duration) "$source($h) stop"
}

set flows {}
for {set f 0} {$f < $o(flows)} {incr f} {
    set tcp [new Agent/TCP/Sack1]
    foreach {name value} [list packetSize_ $fixed(segment) window_ $fixed(ample) tcpTick_ $fixed(tick)] {
        $tcp set $name $value
    }
    connect $tcp [new Agent/TCPSink/Sack1]
    $ns at [expr {$f * $fixed(stagger)}] "[$tcp attach-app FTP] start"
    lappend flows $tcp
}

# A monitor's counter has 32 bits, so it is emptied as the run goes on.
proc collect {} {
    global sink received
    foreach h [array names sink] {
        incr received($h) [$sink($h) set bytes_]
        $sink($h) set bytes_ 0
    }
}

# TCP keeps its smoothed round trip in eighths of a tick.
set round_trips 0
set samples 0
proc sample {} {
    global ns o fixed flows round_trips samples
    collect
    foreach tcp $flows {
        set round_trips [expr {$round_trips + [$tcp set srtt_] / 8.0 * $fixed(tick)}]
        incr samples [expr {[$tcp set srtt_] > 0}]
    }
    if {[$ns now] + $fixed(sampling) < $o(duration)} { $ns after $fixed(sampling) sample }
}

set delivered 0
proc finish {} {
    global fixed flows delivered
    foreach tcp $flows { incr delivered [expr {max(0, [$tcp set ack_]) * $fixed(segment)}] }
}

# The last packets may have a full buffer before them.
$ns at 0 sample
$ns at $o(duration) finish
$ns at [expr {$o(duration) + 3 * $fixed(access_delay) + $o(delay) +
              1.0 * $o(buffer) * $fixed(frame) / $o(rate)}] "$ns halt"
$ns run
collect
puts "# what\tof\tvalue"
for {set h 0} {$h < $o(hosts)} {incr h} {
    puts "packets\t$h\t[$source($h) set packets_]\nbytes\t$h\t[$source($h) set bytes_]"
    puts "received\t$h\t$received($h)"
}
if {$o(flows) > 0} {
    puts "throughput\ttcp\t[expr {round(1.0 * $delivered / $o(duration))}]"
    puts "delay\ttcp\t[if {$samples} { format %.6f [expr {$round_trips / $samples}] } { list NA }]"
}
