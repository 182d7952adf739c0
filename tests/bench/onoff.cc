// ns-3's own Pareto ON/OFF source sends argv[1] packets over a device that drops them, which is the
// least that a simulation can do with them. Prints the seconds that the run took.
#include <chrono>
#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/network-module.h>

using namespace ns3;

int main(int, char **argv)
{
    const uint64_t size = 500;
    const StringValue period("ns3::ParetoRandomVariable[Scale=0.1|Shape=1.4]");
    NodeContainer node(1);
    NetDeviceContainer device = SimpleNetDeviceHelper().Install(node);
    PacketSocketHelper().Install(node);
    PacketSocketAddress address;
    address.SetSingleDevice(device.Get(0)->GetIfIndex());
    address.SetPhysicalAddress(device.Get(0)->GetBroadcast());
    address.SetProtocol(1);

    OnOffHelper source("ns3::PacketSocketFactory", address);
    source.SetConstantRate(DataRate("10Mbps"), size);
    source.SetAttribute("OnTime", period);
    source.SetAttribute("OffTime", period);
    source.SetAttribute("MaxBytes", UintegerValue(size * std::stoull(argv[1])));
    source.Install(node);

    auto start = std::chrono::steady_clock::now();
    Simulator::Run();
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
              << '\n';
    Simulator::Destroy();
}
