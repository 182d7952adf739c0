# Two sources whose lists are given as stdin, file:PATH, or the words of a command between commas.
source $env(RECIPES)/stdin-source.tcl
set ns [new Simulator]
set nodes [list [$ns node] [$ns node]]
$ns duplex-link {*}$nodes 1e6 1ms DropTail
foreach kind $argv from $nodes to [lreverse $nodes] {
    $ns attach-agent $from [set udp [new Agent/UDP]]
    $ns attach-agent $to [set sink [new Agent/Null]]
    $ns connect $udp $sink
    lappend sources [set source [new Application/Stdin]]
    $source attach-agent $udp
    if {[regexp {^file:(.*)} $kind -> path]} {
        $source attach-list [new PacketList file $path]
    } elseif {$kind ne "stdin"} {
        $source attach-list [new PacketList command [split $kind ,]]
    }
    $ns at 0 "$source start"
}
$ns run
foreach source $sources { puts [$source set bytes_] }
