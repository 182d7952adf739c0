"""Reading text and captures, beside strtod, mawk, tcpdump and tshark. bench.py calls run()."""
import os
import shutil
import tempfile

from timing import heading, peak_bytes, race, row, shell, timed

N = 2 ** 22


def against(work, n, ours, peer, idle_peer, target, repeats=5):
    """`idle_peer` has nothing to read. Its time is taken off, to leave the peer's computation alone."""
    if not shutil.which(peer.split()[0]):
        print(f"{work:34}{peer.split()[0]} is not installed")
        return
    ns, peer_ns, idle_ns = race(n, ours, peer, idle_peer, repeats=repeats)
    row(work, ns, peer_ns - idle_ns, target)


def long_numbers(folder):
    for form in "text", "f64":
        shell(f"ssgen-seq -n {N} -s 1 --to {form} -o {folder}/{form}")
    peer = f"{os.environ['BUILD']}/tests/bench/libc_text <{folder}/f64"
    runs = [(timed(f"ssbin --sum 1 -b {folder}/text"), float(shell(peer).split()[1])) for _ in range(5)]
    row("17-digit text : strtod", *(1e9 / N * min(times) for times in zip(*runs)), 5)


def column(folder):
    """The times are checked too, as they are for every user."""
    with open(f"{folder}/csv", "w") as table:
        print("time,bytes,packets", file=table)
        sizes = shell(f"ssgen-seq -n {N} -s 1 -b | ssmarg --integer gamma:mean=40000,sd=30000").split()
        table.writelines(f"{1700000000 + i},{size},{int(size) // 700}\n" for i, size in enumerate(sizes))
    mawk = "mawk -F, '{ sum += $2 } END { print sum }'"
    against("a column of a CSV : mawk", N, f"ssbin --sum 1 -b -c bytes {folder}/csv", f"{mawk} {folder}/csv",
            f"{mawk} /dev/null", 3)


def traffic(slots, options):
    return (f"ssgen-seq -n {slots} -s 1 -b | ssmarg gamma:mean=11000,sd=6000 -b | "
            f"sspkt --slot 0.01 -q --spacing random -s 1 {options}")


def packet_lines(folder):
    shell(traffic(N // 8, f"-o {folder}/lines"))
    mawk = "mawk '{ sum += $2 } END { print sum }'"
    against("ssbin, time size lines : mawk", int(shell(f"wc -l <{folder}/lines")),
            f"ssbin --width 10ms --weight 2 -b {folder}/lines", f"{mawk} {folder}/lines", f"{mawk} /dev/null", 2)


def capture(folder, slots, options):
    """Its path, and the number of its packets."""
    path = f"{folder}/{slots}{options}.pcap"
    shell(traffic(slots, f"--to pcap {options} -o {path}"))
    return path, int(shell(f"ssbin --width 1e9 {path}"))


def captures(folder):
    ours = "ssbin --width 10ms --weight size -b"
    tcpdump, tshark = "tcpdump -w /dev/null -r - <", "tshark -T fields -e frame.time_epoch -e frame.len -r "
    empty, _ = capture(folder, 1, "")
    whole, whole_packets = capture(folder, N // 128, "")
    few, few_packets = capture(folder, N // 64, "--headers-only")
    many, many_packets = capture(folder, N // 8, "--headers-only")
    for work, path, n in ("headers", many, many_packets), ("whole frames", whole, whole_packets):
        against(f"pcap, {work} : tcpdump", n, f"{ours} {path}", tcpdump + path, tcpdump + empty, 1)
    for work, path, n in ("headers", few, few_packets), ("whole frames", whole, whole_packets):
        against(f"pcap, {work} : tshark", n, f"{ours} {path}", tshark + path, tshark + empty, 100, repeats=2)
    print("  memory:", ", ".join(f"{peak_bytes(f'{ours} {path}') / 2 ** 20:.0f} MiB at most for {n} packets"
                                 for path, n in ((few, few_packets), (many, many_packets))))


def reordering(folder):
    """Two directions that follow each other, and one early row that is ahead of nearly all the rest."""
    cases = {"two runs : ssbin": ("(i % (n / 2)) * 1.8 / n", "ssbin --width 10ms -c time --weight size"),
             "one ahead : sspkt": ("(i == 5 ? 0.95 : i * 0.9 / n)", "sspkt --input packets"),
             "one ahead, marks": ("(i == 5 ? 0.95 : i * 0.9 / n)", "sspkt --input packets --marks dir"),
             "shuffled : ssbin": ("0.9 * rand()", "ssbin --width 10ms -c time --weight size --as-is")}
    for name, (time, command) in cases.items():
        for n in 20000, 200000:
            shell(f"""awk -v n={n} 'BEGIN {{ print "time,size,dir"
                      for (i = 0; i < n; i++) printf "%.7f,100,%d\\n", {time}, i % 2 }}' >{folder}/{n}""")
        few, many = race(1e6, f"{command} {folder}/20000", f"{command} {folder}/200000")
        print(f"reordering, {name}: {many:.0f} ms for 200000 rows, {many / few:.1f} times a tenth of them (target 15)",
              "MISS" if many > 15 * few else "")


def run():
    for part in long_numbers, column, packet_lines, captures, reordering:
        with tempfile.TemporaryDirectory() as folder:
            part(folder)


if __name__ == "__main__":
    heading()
    run()
