# An ns-2 application that sends the packets of "time size" lines, as sspkt writes them. The lines
# come from standard input, or from a PacketList; selfsim-simulators(7) shows how. A list is read
# one line ahead, so it may be of any length. Its times count from when its first source starts.
#
#   set source [new Application/Stdin]
#   $source attach-agent $udp
#   $ns at 0 "$source start"
#
# The agent splits anything above its packetSize_. At the end of the list each source calls its
# method "finished".

Class PacketList

# new PacketList channel CHANNEL, file PATH, or command WORDS. Each list of a regular file reads
# all of it. source_column_ counts from 1, and names each packet's source if the sources have names.
PacketList instproc init {kind what} {
    $self instvar name_ channel_ identity_ is_command_
    foreach {variable value} {line_ 0 time_ 0 running_ 0 source_column_ 3} {
        $self set $variable $value
    }
    set is_command_ [expr {$kind eq "command"}]
    set name_ [expr {$is_command_ ? [lindex $what 0] : $what}]
    set identity_ $self
    if {$kind eq "channel"} {
        set channel_ $what
        set identity_ [expr {$what eq "stdin" ? [$self identify /dev/stdin] : $what}]
    } elseif {$kind eq "file"} {
        if {[catch {open [file normalize $what]} channel_]} { $self fail $channel_ }
        if {![file isfile $what]} { set identity_ [$self identify $what] }
    } elseif {!$is_command_} {
        $self fail "a list is a channel, a file or a command, not '$kind'"
    } elseif {[lsearch -regexp $what {^([<>|]|2>|&$)}] >= 0} {
        $self fail "Tcl would take a word of this command for a redirection"
    } elseif {[catch {open |[linsert $what end 2>@stderr]} channel_]} {
        $self fail $channel_
    }
}

PacketList instproc identify {path} {
    if {[catch {file stat $path status}]} { return $path }
    return $status(dev),$status(ino)
}

PacketList instproc fail {cause} {
    $self instvar name_ line_
    puts stderr "$name_[expr {$line_ ? ":$line_" : ""}]: $cause"
    exit 1
}

# Two lists of one stream would each get a part of it. The first line is read once all the sources
# that start now have done so.
PacketList instproc join {source name} {
    $self instvar sources_ identity_ origin_ running_
    PacketList instvar busy_
    set is_first [expr {![array size sources_]}]
    if {$is_first ? [info exists busy_($identity_)]
                  : $name eq "" || [info exists sources_($name)] || [info exists sources_()] ||
                    !$running_} {
        $self fail "two sources would split these packets between them; give each a list of its\
            own, or share one list among sources with different names"
    }
    set sources_($name) $source
    set busy_($identity_) 1
    incr running_
    if {$is_first} {
        set origin_ [[Simulator instance] now]
        [Simulator instance] at-now "$self read-ahead"
    }
}

PacketList instproc leave {name} {
    $self instvar sources_ identity_ running_
    PacketList instvar busy_
    set sources_($name) ""
    if {![incr running_ -1]} { unset busy_($identity_) }
}

PacketList instproc read-ahead {} {
    $self instvar channel_ origin_ line_ time_ sources_ source_column_ is_command_ running_
    if {!$running_} return
    while {[gets $channel_ text] >= 0} {
        incr line_
        if {[regexp {^\s*(#|$)} $text]} continue
        if {[scan $text "%f %ld%\[^ \t\r]" time size rest] != 2 || $time < $time_ || $size < 1 ||
            $size >= 2147483648} {
            $self fail "expected a time that does not go back, and a size of 1 or more"
        }
        set time_ $time
        set name ""
        if {![info exists sources_()]} {
            set name [lindex [regexp -all -inline {\S+} $text] $source_column_-1]
        }
        $self set next_ [list $name $size]
        [Simulator instance] at [format %.17g [expr {$origin_ + $time}]] "$self send"
        return
    }
    if {$is_command_ && [catch {close $channel_}]} { $self fail "the command has failed" }
    foreach {name source} [array get sources_] {
        if {$source ne ""} { $source finished }
    }
}

PacketList instproc send {} {
    $self instvar next_ sources_ running_
    lassign $next_ name size
    if {!$running_} return
    if {![info exists sources_($name)]} { $self fail "no source named '$name' has started" }
    if {$sources_($name) ne ""} { $sources_($name) emit $size }
    $self read-ahead
}

Class Application/Stdin -superclass Application

# With a name it sends only the packets that have it, and else all, passing over their marks.
Application/Stdin instproc attach-list {list {name ""}} {
    $self set list_ $list
    $self set name_ $name
}

Application/Stdin instproc start {} {
    $self instvar list_ name_
    if {![info exists list_]} { $self attach-list [new PacketList channel stdin] }
    foreach {variable value} {packets_ 0 bytes_ 0 is_running_ 1} { $self set $variable $value }
    $list_ join $self $name_
}

Application/Stdin instproc stop {} {
    $self instvar list_ name_ is_running_
    if {[info exists is_running_]} {
        unset is_running_
        $list_ leave $name_
    }
}

Application/Stdin instproc finished {} { return }

Application/Stdin instproc emit {size} {
    $self instvar packets_ bytes_
    [$self agent] send $size
    incr packets_
    incr bytes_ $size
}
