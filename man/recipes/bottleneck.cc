// Packets from standard input through one drop-tail link, in ns-3:
//
//   ... | sspkt --slot 10ms | ./bottleneck --rate=BYTES_A_SECOND --buffer=PACKETS
//
// selfsim-simulators(7) shows how to build it, in the scratch folder of ns-3 or by itself.
//
// The buffer counts the packet being sent, as in ssqueue -m trace. On the link each packet has 30
// more bytes, for UDP, IP and PPP.
#include "stdin-source.hh"

#include <ns3/point-to-point-module.h>

using namespace ns3;

static uint64_t packets, bytes;

static void Receive(Ptr<Socket> socket)
{
    for (Ptr<Packet> packet; (packet = socket->Recv()); packets++)
        bytes += packet->GetSize();
}

int main(int argc, char **argv)
{
    double rate = 1e6, buffer = 50;
    CommandLine options;
    options.AddValue("rate", "bytes a second", rate);
    options.AddValue("buffer", "packets, with the one being sent", buffer);
    options.Parse(argc, argv);
    if (!HavePlainNumbers({"rate", "buffer"}, argc, argv))
        return 2;
    if (buffer < 2 || rate < 1) {
        std::cerr << "the buffer must be 2 or more, and the rate 1 or more\n";
        return 2;
    }

    NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(DataRate(uint64_t(8 * rate))));
    link.SetDeviceAttribute("Mtu", UintegerValue(65535));
    link.SetChannelAttribute("Delay", TimeValue(MilliSeconds(1)));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", QueueSizeValue(QueueSize(PACKETS, buffer - 1)));
    link.DisableFlowControl(); // or a second queue would stand before the link's own
    NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv4InterfaceContainer ends = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    InetSocketAddress address(ends.GetAddress(1), 9);
    Ptr<Socket> sink = Socket::CreateSocket(nodes.Get(1), UdpSocketFactory::GetTypeId());
    sink->Bind(address);
    sink->SetRecvCallback(MakeCallback(Receive));
    Ptr<StdinSource> source = CreateObject<StdinSource>(address);
    nodes.Get(0)->AddApplication(source);

    Simulator::Run();
    std::cout << "# what\tpackets\tbytes\n"
              << "sent\t" << source->packets << '\t' << source->bytes << '\n'
              << "received\t" << packets << '\t' << bytes << '\n'
              << "dropped\t" << source->packets - packets << '\t' << source->bytes - bytes << '\n';
    Simulator::Destroy();
}
