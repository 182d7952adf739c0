"""A pool and a shared link beside SimPy. bench.py calls run()."""
import tempfile

import numpy as np
import simpy
from timing import peak_bytes, race, row, shell

N, FEW, SERVERS, LOAD, TARGET_NS = 2 ** 22, 2 ** 16, 1000, 0.9, 150


def simpy_pool(gaps, services):
    """Returns the mean wait."""
    world = simpy.Environment()
    pool, waits = simpy.Resource(world, SERVERS), []

    def request(service):
        came = world.now
        with pool.request() as turn:
            yield turn
            waits.append(world.now - came)
            yield world.timeout(service)

    def source():
        for gap, service in zip(gaps, services):
            yield world.timeout(gap)
            world.process(request(service))

    world.process(source())
    world.run()
    return np.mean(waits)


def simpy_shared(gaps, sizes):
    """Returns the mean response. The link wakes when a flow comes or the smallest ends."""
    world = simpy.Environment()
    flows, responses, came = [], [], [world.event()]

    def link():
        while True:
            began, sharing = world.now, list(flows)
            ends = world.timeout(min(f[0] for f in sharing) * len(sharing) / SERVERS) if sharing else world.event()
            yield ends | came[0]
            came[0] = world.event()
            for flow in sharing:
                flow[0] -= (world.now - began) * SERVERS / len(sharing)
                if flow[0] < 1e-9:
                    flows.remove(flow)
                    responses.append(world.now - flow[1])

    def source():
        for gap, size in zip(gaps, sizes):
            yield world.timeout(gap)
            flows.append([size, world.now])
            came[0].succeed()

    world.process(link())
    world.process(source())
    world.run()
    return np.mean(responses)


def run():
    """Our time includes reading the table as text, which SimPy is spared."""
    rng = np.random.default_rng(1)
    gaps, services = np.round(rng.exponential([1 / (LOAD * SERVERS), 1], (N, 2)) + 1e-6, 6).T
    with tempfile.NamedTemporaryFile() as table:
        np.savetxt(table.name, np.c_[np.cumsum(gaps), services], "%.6f", header="time service", comments="")
        cases = (("a pool of 1000", f"--servers {SERVERS}", "wait", simpy_pool),
                 ("a shared link", f"-m shared --rate {SERVERS}", "response", simpy_shared))
        for name, options, metric, peer in cases:
            command, answers = f"ssqueue -q {options} {table.name}", []
            ours = race(N, command)[0]
            theirs = race(FEW, lambda: answers.append(peer(gaps[:FEW].tolist(), services[:FEW].tolist())), repeats=2)[0]
            np.testing.assert_allclose(float(shell(f"{command} -n {FEW} --only {metric} | sed 1d | cut -f3")), answers[0], rtol=1e-6)
            row(f"{name} : SimPy", ours, theirs, 100)
            print(f"  target {TARGET_NS} ns; memory {peak_bytes(command) / 2 ** 20:.0f} MiB", "MISS" if ours > TARGET_NS else "")
